#pragma once

#include "app/editor/lut-workspace.h"
#include "app/editor/views/lut-device-view.h"
#include "app/editor/views/lut-preview-view.h"
#include "app/editor/views/lut-timeline.h"

struct _LutWorkspace {
    LutView parent;
    GSimpleActionGroup *actions;
    GtkWidget *editing, *stage_table, *unmute;
    GtkStack *plot, *lower, *side;
    AdwStatusPage *no_lanes;
    LutTimeline *timeline;
    GtkScrollbar *scrollbar;
    GtkLabel *heading;
    GtkInscription *summary, *status;
    GtkMenuButton *compare, *segment_button;
    LutPreviewView *preview;
    LutDeviceView *device;
};

/* The actions that change the document; and those that only change what is shown. */
void lut_workspace_add_edit_actions(LutWorkspace *self);
void lut_workspace_add_view_actions(LutWorkspace *self);

/* Brings the edit actions' states up to date. */
void lut_workspace_update_actions(LutWorkspace *self);
