<?xml version="1.0" encoding="UTF-8"?>
<geometry version="0.8" caption="hall" unit="m">
  <rooms>
    <room id="0" caption="hall">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="0" py="0"/>
          <vertex px="40" py="0"/>
          <vertex px="40" py="24"/>
          <vertex px="0" py="24"/>
          <vertex px="0" py="0"/>
        </polygon>
        <obstacle id="0">
          <polygon>
            <vertex px="10" py="7"/>
            <vertex px="11" py="7"/>
            <vertex px="11" py="8"/>
            <vertex px="10" py="8"/>
            <vertex px="10" py="7"/>
          </polygon>
        </obstacle>
        <obstacle id="1">
          <polygon>
            <vertex px="10" py="16"/>
            <vertex px="11" py="16"/>
            <vertex px="11" py="17"/>
            <vertex px="10" py="17"/>
            <vertex px="10" py="16"/>
          </polygon>
        </obstacle>
        <obstacle id="2">
          <polygon>
            <vertex px="20" py="7"/>
            <vertex px="21" py="7"/>
            <vertex px="21" py="8"/>
            <vertex px="20" py="8"/>
            <vertex px="20" py="7"/>
          </polygon>
        </obstacle>
        <obstacle id="3">
          <polygon>
            <vertex px="20" py="16"/>
            <vertex px="21" py="16"/>
            <vertex px="21" py="17"/>
            <vertex px="20" py="17"/>
            <vertex px="20" py="16"/>
          </polygon>
        </obstacle>
        <obstacle id="4">
          <polygon>
            <vertex px="30" py="7"/>
            <vertex px="31" py="7"/>
            <vertex px="31" py="8"/>
            <vertex px="30" py="8"/>
            <vertex px="30" py="7"/>
          </polygon>
        </obstacle>
        <obstacle id="5">
          <polygon>
            <vertex px="30" py="16"/>
            <vertex px="31" py="16"/>
            <vertex px="31" py="17"/>
            <vertex px="30" py="17"/>
            <vertex px="30" py="16"/>
          </polygon>
        </obstacle>
        <obstacle id="6">
          <polygon>
            <vertex px="0" py="8"/>
            <vertex px="4" py="8"/>
            <vertex px="4" py="16"/>
            <vertex px="0" py="16"/>
            <vertex px="0" py="8"/>
          </polygon>
        </obstacle>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" caption="south-west" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="6" py="0"/>
      <vertex px="7.5" py="0"/>
    </transition>
    <transition id="1" caption="north-west" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="6" py="24"/>
      <vertex px="7.5" py="24"/>
    </transition>
    <transition id="2" caption="south-east" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="28" py="0"/>
      <vertex px="29.2" py="0"/>
    </transition>
    <transition id="3" caption="main" room1_id="0" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="40" py="10.5"/>
      <vertex px="40" py="13.5"/>
    </transition>
  </transitions>
</geometry>
