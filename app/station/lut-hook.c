#include "app/station/lut-hook.h"

#include <signal.h>
#include <unistd.h>

#include "app/station/lut-records.h"

struct LutHook {
    GStrv argv;
    LutHookFailedFunc failed;
    gpointer data;
    LutDb *db;
    gint64 cursor;
    GThread *thread;
    gboolean abandoned; /* the command hangs, and the run is over */

    GMutex lock;
    GCond changed;
    gboolean woken, ending;
};

typedef struct {
    GPid group;
    gboolean done, timed_out;
    GError *error;
} Call;

LutHook *lut_hook_new(const char *command, LutHookFailedFunc failed, gpointer data, GError **error)
{
    g_auto(GStrv) argv = NULL;
    if (!g_shell_parse_argv(command, NULL, &argv, error)) {
        g_prefix_error(error, "the hook: ");
        return NULL;
    }
    g_autofree char *program = g_find_program_in_path(argv[0]);
    if (program == NULL) {
        lut_fail(error, LUT_ERROR_INPUT, "the hook: there is no program \"%s\" to run", argv[0]);
        return NULL;
    }
    LutHook *self = g_new(LutHook, 1);
    *self = (LutHook){g_steal_pointer(&argv), failed, data, .woken = TRUE};
    g_mutex_init(&self->lock);
    g_cond_init(&self->changed);
    return self;
}

/* The station blocks signals, which the child would inherit. In a session of its own, the child
 * outlives a Ctrl-C at the terminal, and can be ended together with its children. Standard output
 * is the station's, for --json. */
static void set_child_up(gpointer data)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
    setsid();
    dup2(STDERR_FILENO, STDOUT_FILENO);
}

static gboolean time_out(gpointer data)
{
    Call *call = data;
    call->timed_out = TRUE;
    kill(-call->group, SIGKILL);
    return G_SOURCE_REMOVE;
}

static void child_ended(GPid pid, gint status, gpointer data)
{
    Call *call = data;
    call->done = TRUE;
    if (call->timed_out)
        lut_fail(&call->error, LUT_ERROR_INPUT, "it was ended after %d s", LUT_HOOK_TIMEOUT_S);
    else
        g_spawn_check_wait_status(status, &call->error);
}

static void attach(GMainContext *context, GSource *source, GSourceFunc func, Call *call)
{
    g_source_set_callback(source, func, call, NULL);
    g_source_attach(source, context);
    g_source_unref(source);
}

static void run_command(const LutHook *self, const GString *line, Call *call)
{
    int input;
    if (!g_spawn_async_with_pipes(NULL, self->argv, NULL,
                                  G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, set_child_up,
                                  NULL, &call->group, &input, NULL, NULL, &call->error))
        return;
    /* A record fits into a pipe. A command that does not read it is judged by its exit code. */
    G_GNUC_UNUSED gssize written = write(input, line->str, line->len);
    close(input);
    g_autoptr(GMainContext) context = g_main_context_new();
    attach(context, g_child_watch_source_new(call->group), G_SOURCE_FUNC(child_ended), call);
    attach(context, g_timeout_source_new(LUT_HOOK_TIMEOUT_S * 1000), time_out, call);
    while (!call->done)
        g_main_context_iteration(context, TRUE);
}

static gboolean is_ending(LutHook *self)
{
    g_mutex_lock(&self->lock);
    gboolean ending = self->ending;
    g_mutex_unlock(&self->lock);
    return ending;
}

/* Returns whether there may be more to deliver. */
static gboolean deliver_next(LutHook *self)
{
    Call call = {0};
    g_autoptr(GPtrArray) next = lut_records_after(self->db, self->cursor, 1, &call.error);
    if (next != NULL && next->len == 0)
        return FALSE;
    gint64 before = self->cursor;
    if (next != NULL) {
        g_autoptr(GString) line = g_string_new(NULL);
        lut_record_append_json(next->pdata[0], line);
        run_command(self, line, &call);
        self->cursor = ((LutRecord *)next->pdata[0])->cursor;
    }
    if (call.error == NULL)
        return TRUE;
    self->abandoned = call.timed_out && is_ending(self);
    gboolean go_on = next != NULL && !self->abandoned;
    g_autofree char *message = g_strdup_printf(
        "the hook failed: %s; `lutc station export --after %" G_GINT64_FORMAT "` starts with %s",
        call.error->message, before, go_on ? "its record" : "the records it lacks");
    g_error_free(call.error);
    self->failed(message, self->data);
    return go_on;
}

static gpointer work(gpointer data)
{
    LutHook *self = data;
    sigset_t broken_pipe;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, NULL);
    for (gboolean last = FALSE; !last && !self->abandoned;) {
        g_mutex_lock(&self->lock);
        while (!self->woken && !self->ending)
            g_cond_wait(&self->changed, &self->lock);
        self->woken = FALSE;
        last = self->ending;
        g_mutex_unlock(&self->lock);
        while (deliver_next(self))
            continue;
    }
    return NULL;
}

gboolean lut_hook_start(LutHook *self, const char *db, gint64 cursor, GError **error)
{
    self->db = lut_db_open(db, LUT_DB_READ, error);
    self->cursor = cursor;
    if (self->db != NULL)
        self->thread = g_thread_new("hook", work, self);
    return self->db != NULL;
}

static void raise_flag(LutHook *self, gboolean *flag)
{
    g_mutex_lock(&self->lock);
    *flag = TRUE;
    g_cond_signal(&self->changed);
    g_mutex_unlock(&self->lock);
}

void lut_hook_wake(LutHook *self)
{
    raise_flag(self, &self->woken);
}

void lut_hook_free(LutHook *self)
{
    raise_flag(self, &self->ending);
    g_clear_pointer(&self->thread, g_thread_join);
    g_clear_pointer(&self->db, lut_db_free);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->changed);
    g_strfreev(self->argv);
    g_free(self);
}
