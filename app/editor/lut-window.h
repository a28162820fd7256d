/* A window: the start page, and then one document for the rest of its life. What is opened from a
 * window that has one already goes into a new window. */
#pragma once

#include <adwaita.h>

#include "app/editor/model/lut-draft.h"

#define LUT_TYPE_WINDOW (lut_window_get_type())
G_DECLARE_FINAL_TYPE(LutWindow, lut_window, LUT, WINDOW, AdwApplicationWindow)

LutWindow *lut_window_new(GtkApplication *application);

/* Opens a project, or offers to import any other file. */
void lut_window_open(LutWindow *self, const char *path);
void lut_window_open_file(LutWindow *self, GFile *file);

/* These take over what they are given. */
void lut_window_show_project(LutWindow *self, LutProject *project);
void lut_window_recover(LutWindow *self, LutDraft *draft);

/* NULL on the start page. */
LutDocument *lut_window_document(LutWindow *self);

/* The document's path with another @extension, for suggesting where to write. */
char *lut_window_suggest_path(LutWindow *self, const char *extension);
