<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Sub" name="Difference">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="in" name="in1" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="sub.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="sub_16.svg" icon32="sub_32.svg" icon64="sub_64.svg"/>
</ElementDescription>
