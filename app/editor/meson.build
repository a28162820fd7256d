# What needs no display, so that its tests run where GTK is missing.
editor_model_sources = files(
  'model/lut-bench.c',
  'model/lut-document-file.c',
  'model/lut-document.c',
  'model/lut-draft.c',
  'model/lut-history.c',
  'model/lut-job.c',
  'model/lut-labels.c',
  'model/lut-lane.c',
)
editor_model_lib = static_library(
  'lut-editor-model',
  editor_model_sources,
  dependencies: devices_dep,
  build_by_default: false,
)
editor_model_dep = declare_dependency(link_with: editor_model_lib, dependencies: devices_dep)

gtk = dependency('gtk4', version: '>= 4.8', required: get_option('editor'), include_type: 'system')
adwaita = dependency(
  'libadwaita-1',
  version: '>= 1.2',
  required: get_option('editor'),
  include_type: 'system',
)
have_editor = gtk.found() and adwaita.found()
if not have_editor
  subdir_done()
endif

editor_sources = files(
  'dialogs/lut-burn-dialog.c',
  'dialogs/lut-export-dialog.c',
  'dialogs/lut-form.c',
  'dialogs/lut-import-dialog.c',
  'dialogs/lut-new-dialog.c',
  'dialogs/lut-read-dialog.c',
  'dialogs/lut-scale-dialog.c',
  'lut-application.c',
  'lut-recent.c',
  'lut-shortcuts.c',
  'lut-start-page.c',
  'lut-window-file.c',
  'lut-window.c',
  'lut-workspace-edit.c',
  'lut-workspace-show.c',
  'lut-workspace.c',
  'views/lut-bytes-view.c',
  'views/lut-device-picker.c',
  'views/lut-device-view-result.c',
  'views/lut-device-view.c',
  'views/lut-findings-view.c',
  'views/lut-ink-view.c',
  'views/lut-otp-bars.c',
  'views/lut-otp-view.c',
  'views/lut-pen.c',
  'views/lut-preview-view.c',
  'views/lut-project-view.c',
  'views/lut-registers-view.c',
  'views/lut-segment-bar.c',
  'views/lut-settings-view.c',
  'views/lut-stage-table-draw.c',
  'views/lut-stage-table.c',
  'views/lut-timeline-draw.c',
  'views/lut-timeline-input.c',
  'views/lut-timeline-trace.c',
  'views/lut-timeline.c',
  'views/lut-view.c',
  'views/lut-widgets.c',
)
editor_resources = gnome.compile_resources(
  'lut-editor-resources',
  'lut-editor.gresource.xml',
  source_dir: ['.', meson.project_source_root() / 'data'],
  c_name: 'lut_editor',
)
# Newer GTK and libadwaita then warn of nothing that these versions need.
editor_args = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
]
subdir('station-view')
editor_deps = [editor_model_dep, station_view_dep, gtk, adwaita]
editor_lib = static_library(
  'lut-editor',
  editor_sources,
  editor_resources,
  c_args: editor_args,
  dependencies: editor_deps,
)
editor_dep = declare_dependency(
  link_with: editor_lib,
  compile_args: editor_args,
  dependencies: editor_deps,
)

data_dir = meson.project_source_root() / 'data'
foreach file, folder : {
  'org.lutc.Editor.desktop': 'applications',
  'org.lutc.Editor.metainfo.xml': 'metainfo',
  'org.lutc.Editor.svg': 'icons/hicolor/scalable/apps',
  'org.lutc.Editor.xml': 'mime/packages',
}
  install_data(data_dir / file, install_dir: get_option('datadir') / folder)
endforeach
install_man(data_dir / 'lutc-editor.1')
