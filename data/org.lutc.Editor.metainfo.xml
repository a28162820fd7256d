<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.lutc.Editor</id>
  <name>lutc Editor</name>
  <summary>Shape an e-paper waveform and see it on the panel</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      Edit the look-up tables that drive an e-paper panel on a timeline, with live checks of DC
      balance and a modelled preview. Try the waveform on an emulated panel or through a USB
      bridge, export it as source code, and burn it into the controller's OTP.
    </p>
  </description>
  <launchable type="desktop-id">org.lutc.Editor.desktop</launchable>
  <provides>
    <binary>lutc-editor</binary>
    <mediatype>application/x-lutc-project</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
