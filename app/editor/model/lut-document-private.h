#pragma once

#include "app/editor/model/lut-document.h"
#include "app/editor/model/lut-history.h"

struct _LutDocument {
    GObject parent;
    LutProfiles *profiles;
    LutEdit edit;
    LutHistory *history;
    gconstpointer gesture;
    LutProject *before_gesture; /* once a rewind has needed it */
    guint playhead;

    /* As last announced */
    LutCursor cursor;
    const LutPanel *panel;
    LutMode mode;

    /* Worked out when first asked for */
    LutProject *trial;
    LutWaveform *waveform;
    LutReport *findings;

    char *path;
    char *saved_text; /* NULL: the file does not hold any state of this document */
    GBytes *on_disk;  /* NULL: there is no file */
    gboolean stale;
    GFileMonitor *monitor;
};

void lut_document_announce(LutDocument *self, LutChange change);
