#include <signal.h>

#include "app/cli/lut-cli.h"

int main(int argc, char **argv)
{
    /* A closed pipe or a full quota must not end a burn halfway. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return lut_cli_main(argc, argv);
}
