<routing>
  <Hlines>
    <Hline id="0" room_id="0" subroom_id="0"><vertex px="3" py="1"/><vertex px="3" py="3"/></Hline>
  </Hlines>
</routing>
