#include "app/editor/lut-application.h"

int main(int argc, char **argv)
{
    g_autoptr(LutApplication) application = lut_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
