<?xml version="1.0" encoding="UTF-8"?>
<geometry version="0.8" caption="bottleneck" unit="m">
  <rooms>
    <room id="0" caption="waiting room">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="0" py="0"/>
          <vertex px="10" py="0"/>
          <vertex px="10" py="8"/>
          <vertex px="0" py="8"/>
          <vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="1" caption="passage">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="10" py="3.4"/>
          <vertex px="13" py="3.4"/>
          <vertex px="13" py="4.6"/>
          <vertex px="10" py="4.6"/>
          <vertex px="10" py="3.4"/>
        </polygon>
      </subroom>
    </room>
    <room id="2" caption="foyer">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="13" py="0"/>
          <vertex px="17" py="0"/>
          <vertex px="17" py="8"/>
          <vertex px="13" py="8"/>
          <vertex px="13" py="0"/>
        </polygon>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" caption="entrance" room1_id="0" subroom1_id="0" room2_id="1" subroom2_id="0">
      <vertex px="10" py="3.4"/>
      <vertex px="10" py="4.6"/>
    </transition>
    <transition id="1" caption="end of passage" room1_id="1" subroom1_id="0" room2_id="2" subroom2_id="0">
      <vertex px="13" py="3.4"/>
      <vertex px="13" py="4.6"/>
    </transition>
    <transition id="2" caption="exit" room1_id="2" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="17" py="1"/>
      <vertex px="17" py="7"/>
    </transition>
  </transitions>
</geometry>
