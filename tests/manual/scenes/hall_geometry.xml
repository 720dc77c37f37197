<!-- A hall with an exit at each end, and a side room -->
<geometry>
  <rooms>
    <room id="1" caption="hall">
      <subroom id="1">
        <polygon>
          <vertex px="0" py="0"/><vertex px="8" py="0"/><vertex px="8" py="6"/>
          <vertex px="0" py="6"/><vertex px="0" py="0"/>
        </polygon>
        <obstacle>
          <polygon>
            <vertex px="5" py="2.5"/><vertex px="5.5" py="2.5"/><vertex px="5.5" py="3.5"/>
            <vertex px="5" py="3.5"/><vertex px="5" py="2.5"/>
          </polygon>
        </obstacle>
      </subroom>
      <subroom id="2">
        <polygon>
          <vertex px="8" py="0"/><vertex px="10" py="0"/><vertex px="10" py="6"/>
          <vertex px="8" py="6"/><vertex px="8" py="0"/>
        </polygon>
      </subroom>
      <crossings>
        <crossing id="1" subroom1_id="1" subroom2_id="2"><vertex px="8" py="1"/><vertex px="8" py="5"/></crossing>
      </crossings>
    </room>
    <room id="2" caption="side room">
      <subroom id="1" class="floor">
        <polygon>
          <vertex px="0" py="6"/><vertex px="8" py="6"/><vertex px="8" py="8"/>
          <vertex px="0" py="8"/><vertex px="0" py="6"/>
        </polygon>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="1" caption="west" room1_id="1" subroom1_id="1">
      <vertex px="0" py="2"/><vertex px="0" py="3"/>
    </transition>
    <transition id="2" room1_id="1" subroom1_id="2"><vertex px="10" py="2"/><vertex px="10" py="4"/></transition>
    <transition id="3" room1_id="1" subroom1_id="1" room2_id="2" subroom2_id="1">
      <vertex px="3" py="6"/><vertex px="4" py="6"/>
    </transition>
    <file>hall_transitions.xml</file>
  </transitions>
</geometry>
