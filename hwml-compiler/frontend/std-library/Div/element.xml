<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Div" name="Quotient">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="in" name="in1" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="div.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="div_16.svg" icon32="div_32.svg" icon64="div_64.svg"/>
</ElementDescription>
