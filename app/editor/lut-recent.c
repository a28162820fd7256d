#include "app/editor/lut-recent.h"

#include "app/editor/lut-application.h"

#define MAX_RECENT 5

void lut_recent_add(const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    GtkRecentData data = {.mime_type = "application/x-lutc-project",
                          .app_name = LUT_APPLICATION_ID,
                          .app_exec = "lutc-editor %f"};
    g_mkdir_with_parents(g_get_user_data_dir(), 0700);
    gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

static gint newest_first(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

GStrv lut_recent_paths(void)
{
    GList *items =
        g_list_sort(gtk_recent_manager_get_items(gtk_recent_manager_get_default()), newest_first);
    GStrv paths = g_new0(char *, MAX_RECENT + 1);
    guint count = 0;
    for (GList *item = items; item != NULL && count < MAX_RECENT; item = item->next) {
        if (gtk_recent_info_has_application(item->data, LUT_APPLICATION_ID) &&
            gtk_recent_info_exists(item->data))
            paths[count] = g_filename_from_uri(gtk_recent_info_get_uri(item->data), NULL, NULL);
        count += paths[count] != NULL;
    }
    g_list_free_full(items, (GDestroyNotify)gtk_recent_info_unref);
    return paths;
}

static void fill_menu(GMenu *menu)
{
    g_auto(GStrv) paths = lut_recent_paths();
    g_menu_remove_all(menu);
    for (char **path = paths; *path != NULL; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autoptr(GString) label = g_string_new(name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.open-path", "^ay", *path);
        g_menu_append_item(menu, item);
    }
}

void lut_recent_bind_menu(GMenu *menu)
{
    g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(fill_menu),
                            menu, G_CONNECT_SWAPPED);
    fill_menu(menu);
}
