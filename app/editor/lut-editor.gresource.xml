<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/lutc/Editor">
    <file>dialogs/lut-burn-dialog.ui</file>
    <file>dialogs/lut-form.ui</file>
    <file>lut-shortcuts.ui</file>
    <file>lut-start-page.ui</file>
    <file>lut-window.ui</file>
    <file>lut-workspace.ui</file>
    <file>views/lut-device-view.ui</file>
    <file>views/lut-finding-row.ui</file>
    <file>views/lut-findings-view.ui</file>
    <file>views/lut-menus.ui</file>
    <file>views/lut-otp-view.ui</file>
    <file>views/lut-preview-view.ui</file>
    <file>views/lut-project-view.ui</file>
    <file>style.css</file>
    <file alias="icons/scalable/actions/lut-link-symbolic.svg">icons/lut-link-symbolic.svg</file>
    <file alias="icons/scalable/apps/org.lutc.Editor.svg">org.lutc.Editor.svg</file>
  </gresource>
</gresources>
