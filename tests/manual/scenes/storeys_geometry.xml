<geometry>
  <storeys><storey height="1.5" caption="Gallery"/></storeys>
  <rooms>
    <room id="0" caption="hall">
      <subroom id="0">
        <polygon>
          <vertex px="0" py="0"/><vertex px="8" py="0"/><vertex px="8" py="6"/>
          <vertex px="0" py="6"/><vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
    <room id="1">
      <subroom id="0" caption="seats" C_z="1.5">
        <polygon>
          <vertex px="0" py="0"/><vertex px="8" py="0"/><vertex px="8" py="3"/>
          <vertex px="0" py="3"/><vertex px="0" py="0"/>
        </polygon>
      </subroom>
    </room>
  </rooms>
</geometry>
