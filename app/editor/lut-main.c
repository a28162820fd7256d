#include "app/editor/lut-application.h"
#include "app/editor/station-view/lut-station-view.h"

int main(int argc, char **argv)
{
    if (lut_station_view_is_asked_for(argv))
        return lut_station_view_main(argc, argv);
    g_autoptr(LutApplication) application = lut_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
