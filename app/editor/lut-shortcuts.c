#include "app/editor/lut-shortcuts.h"

#include "app/editor/views/lut-view.h"
#include "app/editor/views/lut-widgets.h"

/* A group that starts after this many lines goes into the next column. */
#define LINES_PER_COLUMN 16

/* A row with no keys starts a group. Keys are alternatives, with spaces between. */
static const struct {
    const char *title, *keys, *action;
    LutScope scope;
} shortcuts[] = {
    {"Pointer"},
    {"Set frames", "Drag an edge", NULL, LUT_SCOPE_POINTER},
    {"Set the level", "Click at its height", NULL, LUT_SCOPE_POINTER},
    {"Only select", "Shift + click", NULL, LUT_SCOPE_POINTER},
    {"Zoom", "Ctrl + wheel", NULL, LUT_SCOPE_POINTER},
    {"Scrub the preview", "Drag the ruler", NULL, LUT_SCOPE_POINTER},
    {"Timeline and Table"},
    {"Set the level", "h l 0 r f", NULL, LUT_SCOPE_VIEW},
    {"A frame more or less", "plus minus", NULL, LUT_SCOPE_VIEW},
    {"Type a count (table)", "0...9", NULL, LUT_SCOPE_VIEW},
    {"Change lane (table)", "Page_Up Page_Down", NULL, LUT_SCOPE_VIEW},
    {"Split the phase", "s", "doc.split-phase", LUT_SCOPE_STAGES},
    {"Zoom in", "<Control>plus <Control>equal", "doc.zoom-in"},
    {"Zoom out", "<Control>minus", "doc.zoom-out"},
    {"Zoom to fit", "<Control>0", "doc.zoom-fit"},
    {"Zoom to the stage", "z", "doc.zoom-stage", LUT_SCOPE_STAGES},
    {"Play the preview", "<Control>p", "doc.play"},
    {"Stages"},
    {"Undo", "<Control>z", "doc.undo"},
    {"Redo", "<Control><Shift>z <Control>y", "doc.redo"},
    {"Add", "Insert <Control>Return", "doc.add-stage", LUT_SCOPE_STAGES},
    {"Duplicate", "<Control>d", "doc.duplicate-stage", LUT_SCOPE_STAGES},
    {"Delete", "Delete", "doc.delete-stage", LUT_SCOPE_STAGES},
    {"Move earlier", "<Alt>Up <Alt>Left", "doc.move-earlier", LUT_SCOPE_STAGES},
    {"Move later", "<Alt>Down <Alt>Right", "doc.move-later", LUT_SCOPE_STAGES},
    {"Cut", "<Control>x", "doc.cut-stage", LUT_SCOPE_STAGES},
    {"Copy", "<Control>c", "doc.copy-stage", LUT_SCOPE_STAGES},
    {"Paste", "<Control>v", "doc.paste-stage", LUT_SCOPE_STAGES},
    {"Mute", "m", "doc.mute", LUT_SCOPE_STAGES},
    {"Link timing", "<Control>l", "doc.linked"},
    {"Segments"},
    {"Colder segment", "<Control>bracketleft", "doc.previous-segment"},
    {"Warmer segment", "<Control>bracketright", "doc.next-segment"},
    {"Move the boundary (bar)", "<Shift>Left <Shift>Right", NULL, LUT_SCOPE_VIEW},
    {"Split", "<Control>t", "doc.split-segment"},
    {"Derive by scaling", "<Control>r", "doc.scale"},
    {"Copy", "<Control><Shift>c", "doc.copy-segment"},
    {"Paste", "<Control><Shift>v", "doc.paste-segment"},
    {"Balance", "<Control>b", "doc.balance"},
    {"Files"},
    {"New", "<Control>n", "win.new"},
    {"Open", "<Control>o", "win.open"},
    {"Import", "<Control>i", "win.import"},
    {"Save", "<Control>s", "win.save"},
    {"Save as", "<Control><Shift>s", "win.save-as"},
    {"Export", "<Control>e", "win.export"},
    {"Close", "<Control>w", "win.close"},
    {"Quit", "<Control>q", "app.quit"},
    {"This window", "<Control>question", "win.shortcuts"},
    {"Device"},
    {"Test refresh", "F5", "device.refresh"},
    {"Cancel", "Escape", "device.cancel"},
    {"Burn", "<Control><Shift>b", "device.burn"},
    {"Go To"},
    {"Timeline", "<Alt>1", "doc.show::timeline"},
    {"Stage table", "<Alt>2", "doc.show::stages"},
    {"Bytes", "<Alt>3", "doc.show::bytes"},
    {"OTP map", "<Alt>4", "doc.show::otp"},
    {"Preview", "<Alt>5", "doc.show::preview"},
    {"Segment", "<Alt>6", "doc.show::segment"},
    {"Project", "<Alt>7", "doc.show::project"},
    {"Device", "<Alt>8", "doc.show::device"},
};

static void add_shortcut(GtkShortcutController *controller, const char *key, const char *detailed)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;
    g_action_parse_detailed_name(detailed, &name, &target, NULL);
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(key), gtk_named_action_new(name));
    gtk_shortcut_set_arguments(shortcut, target);
    gtk_shortcut_controller_add_shortcut(controller, shortcut);
}

/* Not the application's accelerators: those would take keys away from text entries. */
void lut_shortcuts_install(GtkWidget *widget, LutScope scope)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_widget_add_controller(widget, controller);
    for (guint i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        if (shortcuts[i].action == NULL || shortcuts[i].scope != scope)
            continue;
        g_auto(GStrv) keys = g_strsplit(shortcuts[i].keys, " ", -1);
        /* Menus show the one that is added last. */
        for (guint j = g_strv_length(keys); j-- > 0;)
            add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), keys[j], shortcuts[i].action);
    }
}

static gboolean finish_typing(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    lut_finish_typing(widget);
    return FALSE;
}

void lut_shortcuts_finish_typing(GtkWidget *widget)
{
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_widget_add_controller(widget, controller);
    for (guint i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        if (shortcuts[i].action == NULL || shortcuts[i].scope != LUT_SCOPE_WINDOW ||
            g_str_equal(shortcuts[i].keys, "Escape"))
            continue;
        g_autofree char *keys = g_strdelimit(g_strdup(shortcuts[i].keys), " ", '|');
        gtk_shortcut_controller_add_shortcut(
            GTK_SHORTCUT_CONTROLLER(controller),
            gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys),
                             gtk_callback_action_new(finish_typing, NULL, NULL)));
    }
}

static GtkWidget *keys_new(guint index)
{
    const char *keys = shortcuts[index].keys;
    if (shortcuts[index].scope == LUT_SCOPE_POINTER)
        return g_object_new(GTK_TYPE_LABEL, "label", keys, "css-classes",
                            (const char *[]){"dim-label", NULL}, NULL);
    g_autofree char *first = g_strndup(keys, strcspn(keys, " "));
    return gtk_shortcut_label_new(shortcuts[index].action != NULL ? first : keys);
}

static void add_line(GtkBox *column, guint index)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
    GtkWidget *title = g_object_new(GTK_TYPE_LABEL, "label", shortcuts[index].title, "xalign", 0.0,
                                    "hexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(line), title);
    if (shortcuts[index].keys != NULL)
        gtk_box_append(GTK_BOX(line), keys_new(index));
    else
        gtk_widget_add_css_class(line, "heading");
    gtk_box_append(column, line);
}

/* Not a GtkShortcutsWindow, which has no place for the pointer and spreads this over pages. */
void lut_shortcuts_present(GtkWindow *parent)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(LUT_UI("lut-shortcuts"));
    GtkBox *columns = GTK_BOX(gtk_builder_get_object(builder, "columns")), *column = NULL;
    guint n_lines = 0;
    for (guint i = 0; i < G_N_ELEMENTS(shortcuts); i++, n_lines++) {
        if (column == NULL || (shortcuts[i].keys == NULL && n_lines >= LINES_PER_COLUMN)) {
            column = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
            gtk_box_append(columns, GTK_WIDGET(column));
            n_lines = 0;
        }
        add_line(column, i);
    }
    GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "window"));
    gtk_window_set_transient_for(window, parent);
    gtk_window_present(window);
}
