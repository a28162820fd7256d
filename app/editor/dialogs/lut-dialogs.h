/* The dialogs that are forms. Each is modal for its window, and frees itself. */
#pragma once

#include "app/editor/lut-window.h"

void lut_new_dialog_present(LutWindow *window);

/* @content is that of @path: a driver in any form, or an OTP dump. */
void lut_import_dialog_present(LutWindow *window, const char *path, GBytes *content);

/* Reads a panel's OTP into a new project. */
void lut_read_dialog_present(LutWindow *window);

/* These need a document. */
void lut_export_dialog_present(LutWindow *window);
void lut_scale_dialog_present(LutWindow *window);
