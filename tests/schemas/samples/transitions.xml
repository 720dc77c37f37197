<JPScore>
  <transitions>
    <transition id="1" room1_id="0" subroom1_id="0"><vertex px="0" py="1"/><vertex px="0" py="2"/></transition>
  </transitions>
</JPScore>
