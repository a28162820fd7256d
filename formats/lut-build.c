#include "formats/lut-build.h"

#include <string.h>

#include "formats/lut-export.h"
#include "formats/lut-ihex.h"
#include "formats/lut-otp-codec.h"
#include "formats/lut-project-commands.h"

static GBytes *take_text(char *text)
{
    return g_bytes_new_take(text, strlen(text));
}

static GBytes *build_commands(const LutProject *project, const LutBuildOptions *options,
                              LutReport *report)
{
    return take_text(lut_project_to_commands_text(project, options->celsius));
}

static LutImage *build_image(const LutProject *project, const LutBuildOptions *options,
                             LutReport *report)
{
    const LutController *controller = project->panel->controller;
    if (controller->map != NULL && controller->map->basis == LUT_BASIS_ASSUMED) {
        LutFinding *finding = lut_report_add(
            report, options->assumed_layout ? LUT_SEVERITY_WARNING : LUT_SEVERITY_ERROR,
            "assumed-layout", "panel",
            "the OTP layout of the %s is assumed, not known: this image could scrap a real panel",
            controller->info.name);
        lut_finding_set_fix(finding, LUT_ASSUMED_WAY_OUT "%s",
                            options->assumed_layout ? "" : "; --assumed-layout builds it anyway");
        if (!options->assumed_layout)
            return NULL;
    }
    lut_project_note_duties(project, report);
    return lut_project_to_image(project, options->bank, report);
}

static GBytes *build_otp(const LutProject *project, const LutBuildOptions *options,
                         LutReport *report)
{
    g_autoptr(LutImage) image = build_image(project, options, report);
    return image != NULL ? g_bytes_new(image->bytes, image->length) : NULL;
}

static GBytes *build_ihex(const LutProject *project, const LutBuildOptions *options,
                          LutReport *report)
{
    g_autoptr(LutImage) image = build_image(project, options, report);
    return image != NULL ? take_text(lut_ihex_format(image->bytes, image->length)) : NULL;
}

const LutBuildFormat lut_build_formats[] = {
    {"commands", ".commands", "SPI commands", build_commands},
    {"otp", ".bin", "OTP image", build_otp},
    {"ihex", ".hex", "OTP image as Intel HEX", build_ihex},
    {"c", ".h", "C header", lut_export_c},
    {"python", ".py", "Python module", lut_export_python},
    {"rust", ".rs", "Rust module", lut_export_rust},
    {"devicetree", ".overlay", "Zephyr devicetree overlay", lut_export_devicetree},
    {"csv", ".csv", "Table for a spreadsheet", lut_export_csv},
    {"svg", ".svg", "Timing diagram", lut_export_svg},
    {NULL},
};

const LutBuildFormat *lut_build_format(const char *name)
{
    for (const LutBuildFormat *format = lut_build_formats; format->name != NULL; format++)
        if (g_str_equal(format->name, name))
            return format;
    return NULL;
}
