#include "lib/lut-lint-private.h"

#define ERROR LUT_SEVERITY_ERROR
#define WARNING LUT_SEVERITY_WARNING
#define NOTE LUT_SEVERITY_NOTE

const LutLintRule lut_lint_rules[] = {
    {"unsupported", ERROR, "The controller lacks this mode, LUT or setting",
     "remove it, or choose a panel or mode that has it"},
    {"bad-value", ERROR, "The controller cannot make or store this value",
     "use a value that the controller has"},
    {"too-many-stages", ERROR, "A LUT has more stages than the controller runs",
     "merge stages: each has four phases and a repeat count"},
    {"too-many-segments", ERROR, "There are more segments than the OTP has ranges",
     "let neighbouring temperatures share a segment"},
    {"boundary", ERROR, "A temperature boundary is missing, surplus or out of range",
     "give every segment but the last an up_to_c from -128 to 126"},
    {"boundary-order", ERROR, "Temperature boundaries do not ascend",
     "list the segments from the coldest to the warmest"},
    {"backup-slot", ERROR, "A backup's slot does not exist or is taken",
     "use a free slot, or remove the backup"},
    {"backup-target", ERROR, "A backup cannot replace this segment",
     "name another segment, or use another slot"},
    {"over-budget", ERROR, "A refresh takes longer than the time budget",
     "shorten the longest LUT, or raise the frame rate"},
    {"dc-static", WARNING, "A pixel that does not change gets net drive",
     "give the LUT equal drive both ways; `lutc balance` adds what is missing"},
    {"dc-loop", WARNING, "A change and the change back do not cancel",
     "make the two LUTs equal and opposite; `lutc balance` adds what is missing"},
    {"unequal-length", WARNING, "The LUTs of a segment differ in frames",
     "compare their frames and repeats, or pad the shorter ones with level 0"},
    {"dead-stage", WARNING, "A stage with frames never runs",
     "give the stage that ends the LUT frames and a repeat count, or delete what never runs"},
    {"level-ff", WARNING, "A level byte is FF, as in blank OTP",
     "give a phase without frames level 0, or split the stage in two"},
    {"empty-segment", WARNING, "A segment has no frames, so a refresh changes nothing",
     "give it LUTs; `lutc scale` derives them from another segment"},
    {"long-refresh", WARNING, "A refresh takes over a minute",
     "look for a mistyped repeat count or frame rate"},
    {"unreachable-segment", WARNING, "No temperature that a panel meets selects this segment",
     "correct the boundary, or allow this if drivers force the temperature to reach it"},
    {"undefined-code", WARNING, "A voltage or frame rate has a code with no defined value",
     "give the setting a value that the controller defines"},
    {"overridden-bits", WARNING, "Bits of a register override never reach the chip",
     "set the value in the mode or the segments, and make the override agree"},
    {"backup-tie", WARNING, "Two backups replace the same segment",
     "let one of them replace another segment"},
    {"unknown-allow", WARNING, "\"allow\" names something that cannot be allowed",
     "correct the id, or remove the entry"},
    {"unused-allow", NOTE, "\"allow\" names a finding that does not occur",
     "remove the entry, so that it cannot hide a later mistake"},
    {"missing-color", NOTE, "The mode has a colour that the panel lacks",
     "use bw mode, unless the third LUT is meant for something else, such as a grey"},
    {"unused-lut", NOTE, "The data polarity never selects this LUT",
     "choose another DDX in the cdi register, or remove the LUT"},
    {"replaced-segment", NOTE, "A backup runs in place of this segment",
     "make changes in the backup, or remove it"},
    {NULL},
};

const LutLintRule *lut_lint_rule(const char *id)
{
    for (const LutLintRule *rule = lut_lint_rules; rule->id != NULL; rule++)
        if (g_str_equal(rule->id, id))
            return rule;
    return NULL;
}

LutFinding *lut_lint_add(LutReport *report, const char *id, const char *parent, const char *key,
                         const char *format, ...)
{
    g_autofree char *path = parent != NULL ? g_strjoin(".", parent, key, NULL) : g_strdup(key);
    const LutLintRule *rule = lut_lint_rule(id);
    va_list args;
    va_start(args, format);
    LutFinding *finding = lut_report_add_valist(report, rule->severity, id, path, format, args);
    va_end(args);
    lut_finding_set_fix(finding, "%s", rule->fix);
    return finding;
}
