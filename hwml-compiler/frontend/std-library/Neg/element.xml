<?xml version="1.0" encoding="UTF-8"?>
<ElementDescription id="Neg" name="Negation">
  <Ports>
    <Port kind="in" name="in0" type="real"/>
    <Port kind="out" name="out" type="real"/>
  </Ports>
  <Behavior>
    <FMFL file="neg.fmfl" profile="default"/>
  </Behavior>
  <Graphics icon16="neg_16.svg" icon32="neg_32.svg" icon64="neg_64.svg"/>
</ElementDescription>
