<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Max" name="Larger of two">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="in" name="in1" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="max.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="max_16.svg" icon32="max_32.svg" icon64="max_64.svg"/>
</ElementDescription>
