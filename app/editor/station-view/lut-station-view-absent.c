/* In place of the operator view, in a build without the station. */
#include "app/editor/station-view/lut-station-view.h"

int lut_station_view_main(int argc, char **argv)
{
    g_printerr("lutc-editor: the station was not built in; configure with -Dstation=enabled\n");
    return 2;
}
