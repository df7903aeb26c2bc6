<rivers>
  <continent name="Africa">
    <river name="Nile" length="6650"/>
    <river name="Congo" length="4700"/>
    <river name="Niger" length="4180"/>
  </continent>
  <continent name="Asia">
    <river name="Yangtze" length="6300"/>
    <river name="Mekong" length="4350"/>
  </continent>
  <continent name="Europe">
    <river name="Volga" length="3530"/>
    <river name="Danube" length="2850"/>
    <river name="Rhine" length="1230"/>
  </continent>
</rivers>
