<routing>
  <Hlines>
    <Hline id="9" room_id="1" subroom_id="9"><vertex px="5" py="3.5"/><vertex px="5" py="6"/></Hline>
  </Hlines>
</routing>
