<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/lutc">
    <file>controllers/ist7163.json</file>
    <file>controllers/jd79686.json</file>
    <file>controllers/uc8151c.json</file>
    <file>controllers/uc8171.json</file>
    <file>controllers/uc8175.json</file>
    <file>controllers/uc8176.json</file>
    <file>controllers/uc8179.json</file>
    <file>panels/cfap128296d0.json</file>
    <file>panels/er-epd0583-1.json</file>
    <file>panels/gdew0102t4.json</file>
    <file>panels/gdew0371w7.json</file>
    <file>panels/gdew042t2.json</file>
    <file>panels/gdew075t7.json</file>
    <file>panels/hink-e0583a51.json</file>
    <file>panels/waveshare-3in7g.json</file>
  </gresource>
</gresources>
