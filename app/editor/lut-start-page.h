/* The ways to begin, and the recent projects. */
#pragma once

#include <gtk/gtk.h>

GtkWidget *lut_start_page_new(void);
