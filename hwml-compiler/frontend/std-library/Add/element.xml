<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Add" name="Sum">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="in" name="in1" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="add.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="add_16.svg" icon32="add_32.svg" icon64="add_64.svg"/>
</ElementDescription>
