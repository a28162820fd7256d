#include <locale.h>
#include <signal.h>

#include "app/cli/lut-cli.h"

int main(int argc, char **argv)
{
    /* Only the character set: numbers in files must not follow the locale. */
    setlocale(LC_CTYPE, "");
    /* A closed pipe or a full quota must not end a burn halfway. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return lut_cli_main(argc, argv);
}
