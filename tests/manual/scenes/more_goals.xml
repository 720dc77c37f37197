<JPScore>
  <goals>
    <goal id="6">
      <polygon><vertex px="11" py="2"/><vertex px="13" py="2"/><vertex px="13" py="3.5"/><vertex px="11" py="3.5"/></polygon>
    </goal>
  </goals>
</JPScore>
