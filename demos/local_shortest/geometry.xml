<?xml version="1.0" encoding="UTF-8"?>
<geometry version="0.8" caption="offices" unit="m">
  <rooms>
    <room id="0" caption="classroom">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="0" py="0"/>
          <vertex px="12" py="0"/>
          <vertex px="12" py="8"/>
          <vertex px="0" py="8"/>
          <vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="1" caption="back corridor">
      <subroom id="0" class="floor">
        <polygon>
          <vertex px="-2" py="0"/>
          <vertex px="0" py="0"/>
          <vertex px="0" py="8"/>
          <vertex px="20" py="8"/>
          <vertex px="20" py="10"/>
          <vertex px="-2" py="10"/>
          <vertex px="-2" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="2" caption="store">
      <subroom id="0" class="subroom">
        <polygon>
          <vertex px="12" py="0"/>
          <vertex px="16" py="0"/>
          <vertex px="16" py="8"/>
          <vertex px="12" py="8"/>
          <vertex px="12" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="3" caption="lobby">
      <subroom id="0" class="floor">
        <polygon>
          <vertex px="16" py="0"/>
          <vertex px="20" py="0"/>
          <vertex px="20" py="8"/>
          <vertex px="16" py="8"/>
          <vertex px="16" py="0"/>
        </polygon>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" caption="back door" room1_id="0" subroom1_id="0" room2_id="1" subroom2_id="0">
      <vertex px="0" py="1"/>
      <vertex px="0" py="2"/>
    </transition>
    <transition id="1" caption="store door" room1_id="0" subroom1_id="0" room2_id="2" subroom2_id="0">
      <vertex px="12" py="3"/>
      <vertex px="12" py="4"/>
    </transition>
    <transition id="2" caption="lobby door" room1_id="2" subroom1_id="0" room2_id="3" subroom2_id="0">
      <vertex px="16" py="3"/>
      <vertex px="16" py="4"/>
    </transition>
    <transition id="3" caption="corridor door" room1_id="1" subroom1_id="0" room2_id="3" subroom2_id="0">
      <vertex px="17" py="8"/>
      <vertex px="19" py="8"/>
    </transition>
    <transition id="4" caption="exit" room1_id="3" subroom1_id="0" room2_id="-1" subroom2_id="-1">
      <vertex px="20" py="2.5"/>
      <vertex px="20" py="4.5"/>
    </transition>
  </transitions>
</geometry>
