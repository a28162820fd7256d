#include "app/cli/lut-cli-content.h"

#include "app/cli/lut-cli-inputs.h"
#include "formats/lut-dump.h"
#include "formats/lut-file.h"
#include "formats/lut-text.h"
#include "lib/lut-limits.h"

void lut_cli_content_clear(LutCliContent *self)
{
    g_clear_pointer(&self->bytes, g_bytes_unref);
    g_clear_pointer(&self->project, lut_project_free);
    g_clear_pointer(&self->dump, lut_image_free);
}

gboolean lut_cli_content_open(LutCli *cli, const char *path, LutCliContent *self, GError **error)
{
    self->path = path;
    self->bytes = lut_cli_profiles(cli) != NULL ? lut_file_read(path, error) : NULL;
    if (self->bytes == NULL)
        return FALSE;
    lut_report_set_source(cli->report, path, NULL);
    if (!lut_dump_is_project(self->bytes))
        return TRUE;
    g_autofree char *text = lut_text_decode(self->bytes, LUT_TEXT_STRICT, cli->report);
    self->project = text != NULL ? lut_project_parse(text, cli->profiles, cli->report) : NULL;
    if (self->project == NULL)
        return FALSE;
    self->panel = self->project->panel;
    gboolean ok = lut_limits_check(self->project, cli->report);
    /* The next file takes this one's place in the report. */
    lut_json_locate_findings(cli->report);
    return ok;
}

gboolean lut_cli_content_finish(LutCli *cli, LutCliContent *self, const LutPanel *fallback,
                                GError **error)
{
    if (self->project != NULL)
        return TRUE;
    if (fallback == NULL && !lut_cli_has(cli, "panel"))
        return lut_fail(error, LUT_ERROR_INPUT,
                        "%s is not a project; for an image, --panel ID is required", self->path);
    self->panel = lut_cli_has(cli, "panel") ? lut_cli_panel(cli) : fallback;
    if (self->panel == NULL)
        return FALSE;
    lut_report_set_source(cli->report, self->path, NULL);
    g_autoptr(GBytes) bytes = lut_dump_parse(self->bytes, self->panel->controller, cli->report);
    self->dump =
        bytes != NULL ? lut_dump_to_image(bytes, self->panel->controller, cli->report) : NULL;
    return self->dump != NULL;
}
