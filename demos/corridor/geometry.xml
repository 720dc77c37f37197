<?xml version="1.0" encoding="UTF-8"?>
<geometry version="0.8" caption="corridor" unit="m">
  <rooms>
    <room id="0" caption="corridor">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="0" py="0"/>
          <vertex px="30" py="0"/>
          <vertex px="30" py="3"/>
          <vertex px="0" py="3"/>
          <vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" caption="west" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="0" py="0"/>
      <vertex px="0" py="3"/>
    </transition>
    <transition id="1" caption="east" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="30" py="0"/>
      <vertex px="30" py="3"/>
    </transition>
  </transitions>
</geometry>
