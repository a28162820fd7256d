#include "formats/lut-sarif.h"

#include "formats/lut-json.h"
#include "lib/lut-lint.h"
#include "lut-config.h"

static void append_text(GString *json, const char *key, const char *text)
{
    g_string_append_printf(json, "\"%s\": {\"text\": ", key);
    lut_json_append_string(json, text);
    g_string_append_c(json, '}');
}

char *lut_sarif_head(void)
{
    GString *json = g_string_new(
        "{\n\"$schema\": \"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
        "sarif-schema-2.1.0.json\",\n\"version\": \"2.1.0\",\n\"runs\": [{\n"
        "\"tool\": {\"driver\": {\"name\": \"lutc\", \"version\": \"" LUT_VERSION
        "\", \"rules\": [");
    for (const LutLintRule *rule = lut_lint_rules; rule->id != NULL; rule++) {
        g_string_append_printf(json, "%s\n  {\"id\": \"%s\", ", rule != lut_lint_rules ? "," : "",
                               rule->id);
        append_text(json, "shortDescription", rule->summary);
        g_string_append(json, ", ");
        append_text(json, "help", rule->fix);
        g_string_append_printf(json, ", \"defaultConfiguration\": {\"level\": \"%s\"}}",
                               lut_severity_name(rule->severity));
    }
    g_string_append(json, "\n]}},\n\"columnKind\": \"unicodeCodePoints\",\n\"results\": [");
    return g_string_free(json, FALSE);
}

/* Code hosts match a relative reference against the repository's own paths. */
static void append_uri(GString *json, const char *file)
{
    while (g_str_has_prefix(file, "./"))
        file += 2;
    g_string_append(json, g_path_is_absolute(file) ? "\"file://" : "\"");
    g_string_append_uri_escaped(json, file, "/", FALSE);
    g_string_append_c(json, '"');
}

char *lut_sarif_result(const LutFinding *finding, const char *file)
{
    GString *json = g_string_new("\n  {\"ruleId\": ");
    lut_json_append_string(json, finding->id);
    g_string_append_printf(json, ", \"level\": \"%s\", ", lut_severity_name(finding->severity));
    g_autofree char *message = g_strjoin(". Fix: ", finding->message, finding->fix, NULL);
    append_text(json, "message", message);
    g_string_append(json, ", \"locations\": [{\"physicalLocation\": {\"artifactLocation\": "
                          "{\"uri\": ");
    append_uri(json, finding->file != NULL ? finding->file : file);
    g_string_append_printf(json, "}, \"region\": {\"startLine\": %u, \"startColumn\": %u}}",
                           MAX(finding->line, 1), MAX(finding->column, 1));
    if (finding->path != NULL) {
        g_string_append(json, ", \"logicalLocations\": [{\"fullyQualifiedName\": ");
        lut_json_append_string(json, finding->path);
        g_string_append(json, "}]");
    }
    g_string_append(json, "}]}");
    return g_string_free(json, FALSE);
}

char *lut_sarif_tail(gboolean complete)
{
    return g_strdup_printf("\n],\n\"invocations\": [{\"executionSuccessful\": %s}]\n}]\n}\n",
                           complete ? "true" : "false");
}
