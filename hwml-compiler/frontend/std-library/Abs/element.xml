<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Abs" name="Magnitude">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="abs.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="abs_16.svg" icon32="abs_32.svg" icon64="abs_64.svg"/>
</ElementDescription>
