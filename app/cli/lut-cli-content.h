/* An argument that may be a project or a dump. */
#pragma once

#include "app/cli/lut-cli.h"
#include "lib/lut-image.h"
#include "lib/lut-project.h"

typedef struct {
    const char *path;
    GBytes *bytes;
    const LutPanel *panel; /* a project's own; a dump's, once it is read */
    LutProject *project;   /* within the limits; or NULL */
    LutImage *dump;        /* or NULL */
} LutCliContent;

void lut_cli_content_clear(LutCliContent *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LutCliContent, lut_cli_content_clear)

/* Reads the file at @path, and the project if it is one. */
gboolean lut_cli_content_open(LutCli *cli, const char *path, LutCliContent *self, GError **error);

/* Reads what is no project as a dump: of --panel, or else of @fallback, which may be NULL. */
gboolean lut_cli_content_finish(LutCli *cli, LutCliContent *self, const LutPanel *fallback,
                                GError **error);
