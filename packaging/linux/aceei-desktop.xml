<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-aceei-project">
    <comment>A-CEEI project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="aceei"/>
    <glob pattern="*.aceei"/>
  </mime-type>
</mime-info>
