<?xml version="1.0" encoding="UTF-8"?>
<geometry version="0.8" caption="two stairs" unit="m">
  <rooms>
    <room id="0" caption="ground floor">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="0" py="0"/>
          <vertex px="30" py="0"/>
          <vertex px="30" py="6"/>
          <vertex px="0" py="6"/>
          <vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="1" caption="west stair">
      <subroom id="0" class="stair" A_x="-0.5">
        <polygon>
          <vertex px="-6" py="0"/>
          <vertex px="0" py="0"/>
          <vertex px="0" py="2"/>
          <vertex px="-6" py="2"/>
          <vertex px="-6" py="0"/>
        </polygon>
        <up px="-6" py="1"/>
        <down px="0" py="1"/>
      </subroom>
    </room>
    <room id="2" caption="upper floor">
      <subroom id="0" class="subroom" C_z="3">
        <polygon>
          <vertex px="-8" py="0"/>
          <vertex px="-6" py="0"/>
          <vertex px="-6" py="4"/>
          <vertex px="36" py="4"/>
          <vertex px="36" py="0"/>
          <vertex px="38" py="0"/>
          <vertex px="38" py="7"/>
          <vertex px="-8" py="7"/>
          <vertex px="-8" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="3" caption="east stair">
      <subroom id="0" class="stair" A_x="0.5" C_z="-15">
        <polygon>
          <vertex px="30" py="0"/>
          <vertex px="36" py="0"/>
          <vertex px="36" py="2"/>
          <vertex px="30" py="2"/>
          <vertex px="30" py="0"/>
        </polygon>
        <up px="36" py="1"/>
        <down px="30" py="1"/>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" caption="exit" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="26" py="0"/>
      <vertex px="28" py="0"/>
    </transition>
    <transition id="1" caption="west foot" room1_id="0" subroom1_id="0" room2_id="1" subroom2_id="0">
      <vertex px="0" py="0"/>
      <vertex px="0" py="2"/>
    </transition>
    <transition id="2" caption="west head" room1_id="1" subroom1_id="0" room2_id="2" subroom2_id="0">
      <vertex px="-6" py="0"/>
      <vertex px="-6" py="2"/>
    </transition>
    <transition id="3" caption="east head" room1_id="2" subroom1_id="0" room2_id="3" subroom2_id="0">
      <vertex px="36" py="0"/>
      <vertex px="36" py="2"/>
    </transition>
    <transition id="4" caption="east foot" room1_id="3" subroom1_id="0" room2_id="0" subroom2_id="0">
      <vertex px="30" py="0"/>
      <vertex px="30" py="2"/>
    </transition>
  </transitions>
</geometry>
