<JPScore>
  <transitions>
    <transition id="4" room1_id="2" subroom1_id="1"><vertex px="3" py="8"/><vertex px="4" py="8"/></transition>
  </transitions>
</JPScore>
