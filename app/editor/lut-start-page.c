#include "app/editor/lut-start-page.h"

#include "app/editor/lut-application.h"
#include "app/editor/views/lut-view.h"
#include "app/editor/views/lut-widgets.h"

#define MAX_RECENT 5

static gint newest_first(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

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

static guint add_recent(GtkListBox *list)
{
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);
    guint count = 0;
    for (GList *item = items; item != NULL && count < MAX_RECENT; item = item->next) {
        g_autofree char *path =
            g_filename_from_uri(gtk_recent_info_get_uri(item->data), NULL, NULL);
        if (path != NULL && gtk_recent_info_has_application(item->data, LUT_APPLICATION_ID) &&
            gtk_recent_info_exists(item->data)) {
            gtk_list_box_append(list, recent_row_new(path));
            count++;
        }
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
    return count;
}

GtkWidget *lut_start_page_new(void)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(LUT_UI("lut-start-page"));
    guint count = add_recent(GTK_LIST_BOX(gtk_builder_get_object(builder, "recent")));
    gtk_widget_set_visible(GTK_WIDGET(gtk_builder_get_object(builder, "recent_box")), count > 0);
    GtkWidget *page = adw_bin_new();
    adw_bin_set_child(ADW_BIN(page), GTK_WIDGET(gtk_builder_get_object(builder, "page")));
    return page;
}
