/* The editor's own application inside a test program, driven through the X server by xdotool. */
#pragma once

#include "app/editor/lut-application.h"
#include "app/editor/lut-window.h"
#include "tests/editor/lut-test-wait.h"
#include "tests/lut-test.h"

/* Starts the application, and returns the result of g_test_run() inside it. */
int lut_test_run_in_editor(void);

/* Arguments are split as a shell would. */
void lut_test_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* A window with the keyboard that has drawn the file at @path; with NULL, the start page. */
LutWindow *lut_test_window(const char *path);

/* Closes it without a question, and waits until nothing refers to its document. */
void lut_test_window_close(LutWindow *window);

/* Waits for the dialog called @title, and gives it the keyboard. */
GtkWindow *lut_test_dialog(const char *title);
void lut_test_focus(gpointer window);

/* Waits until what has changed is on screen. */
void lut_test_settle(gpointer widget);

/* The first widget of @type that is on screen under @root, or NULL. */
gpointer lut_test_find(gpointer root, GType type);
/* The same for a label that holds @text. */
GtkWidget *lut_test_find_text(gpointer root, const char *text);

/* Moves the pointer to a point of @widget. */
void lut_test_point_at(gpointer widget, graphene_point_t point);
void lut_test_click(gpointer widget);
