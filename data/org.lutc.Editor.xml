<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-lutc-project">
    <comment>E-paper waveform project</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.lutc.Editor"/>
    <glob pattern="*.lut.json" weight="60"/>
  </mime-type>
</mime-info>
