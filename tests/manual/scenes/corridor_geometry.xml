<geometry>
  <rooms>
    <room id="0">
      <subroom id="0">
        <polygon>
          <vertex px="0" py="0"/><vertex px="10" py="0"/><vertex px="10" py="2"/>
          <vertex px="0" py="2"/><vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
  </rooms>
  <transitions>
    <transition id="0" room1_id="0" subroom1_id="0"><vertex px="10" py="0"/><vertex px="10" py="2"/></transition>
  </transitions>
</geometry>
