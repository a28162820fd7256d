#include "app/editor/lut-start-page.h"

#include "app/editor/lut-recent.h"
#include "app/editor/views/lut-view.h"
#include "app/editor/views/lut-widgets.h"

static GtkWidget *recent_row_new(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *place = g_filename_display_name(folder);
    GtkWidget *row = lut_row_new(name, place, NULL);
    g_object_set(row, "activatable", TRUE, "title-lines", 1, "subtitle-lines", 1, "icon-name",
                 "document-open-recent-symbolic", NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "^ay", path);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-path");
    return row;
}

GtkWidget *lut_start_page_new(void)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(LUT_UI("lut-start-page"));
    g_auto(GStrv) paths = lut_recent_paths();
    for (char **path = paths; *path != NULL; path++)
        gtk_list_box_append(GTK_LIST_BOX(gtk_builder_get_object(builder, "recent")),
                            recent_row_new(*path));
    gtk_widget_set_visible(GTK_WIDGET(gtk_builder_get_object(builder, "recent_box")),
                           *paths != NULL);
    GtkWidget *page = adw_bin_new();
    adw_bin_set_child(ADW_BIN(page), GTK_WIDGET(gtk_builder_get_object(builder, "page")));
    return page;
}
