<!-- A lane for each kind of slope, up and down, and a moving walkway -->
<geometry>
  <rooms>
    <room id="0">
      <subroom id="0" class="stair" B_y="0.5" A_x="0.01" C_z="1">
        <polygon>
          <vertex px="0" py="0"/><vertex px="1" py="0"/><vertex px="1" py="6"/>
          <vertex px="0" py="6"/><vertex px="0" py="0"/>
        </polygon>
      </subroom>
      <subroom id="1" class="stair" B_y="-0.5">
        <polygon>
          <vertex px="2" py="0"/><vertex px="3" py="0"/><vertex px="3" py="6"/>
          <vertex px="2" py="6"/><vertex px="2" py="0"/>
        </polygon>
      </subroom>
      <subroom id="2" class="escalator_up" B_y="0.5" speed="0.5">
        <polygon>
          <vertex px="4" py="0"/><vertex px="5" py="0"/><vertex px="5" py="6"/>
          <vertex px="4" py="6"/><vertex px="4" py="0"/>
        </polygon>
      </subroom>
      <subroom id="3" class="escalator_down" B_y="-0.5" speed="0.5">
        <polygon>
          <vertex px="6" py="0"/><vertex px="7" py="0"/><vertex px="7" py="6"/>
          <vertex px="6" py="6"/><vertex px="6" py="0"/>
        </polygon>
      </subroom>
      <subroom id="4" class="idle_escalator" B_y="0.5">
        <polygon>
          <vertex px="8" py="0"/><vertex px="9" py="0"/><vertex px="9" py="6"/>
          <vertex px="8" py="6"/><vertex px="8" py="0"/>
        </polygon>
      </subroom>
      <subroom id="5" class="idle_escalator" B_y="-0.5">
        <polygon>
          <vertex px="10" py="0"/><vertex px="11" py="0"/><vertex px="11" py="6"/>
          <vertex px="10" py="6"/><vertex px="10" py="0"/>
        </polygon>
      </subroom>
      <subroom id="6" class="escalator_up" speed="0.5">
        <polygon>
          <vertex px="12" py="0"/><vertex px="13" py="0"/><vertex px="13" py="6"/>
          <vertex px="12" py="6"/><vertex px="12" py="0"/>
        </polygon>
        <up px="12.5" py="6"/><down px="12.5" py="0"/>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" room1_id="0" subroom1_id="0"><vertex px="0" py="6"/><vertex px="1" py="6"/></transition>
    <transition id="1" room1_id="0" subroom1_id="1"><vertex px="2" py="6"/><vertex px="3" py="6"/></transition>
    <transition id="2" room1_id="0" subroom1_id="2"><vertex px="4" py="6"/><vertex px="5" py="6"/></transition>
    <transition id="3" room1_id="0" subroom1_id="3"><vertex px="6" py="6"/><vertex px="7" py="6"/></transition>
    <transition id="4" room1_id="0" subroom1_id="4"><vertex px="8" py="6"/><vertex px="9" py="6"/></transition>
    <transition id="5" room1_id="0" subroom1_id="5"><vertex px="10" py="6"/><vertex px="11" py="6"/></transition>
    <transition id="6" room1_id="0" subroom1_id="6"><vertex px="12" py="6"/><vertex px="13" py="6"/></transition>
    <transition id="7" room1_id="0" subroom1_id="6"><vertex px="12" py="0"/><vertex px="13" py="0"/></transition>
  </transitions>
</geometry>
