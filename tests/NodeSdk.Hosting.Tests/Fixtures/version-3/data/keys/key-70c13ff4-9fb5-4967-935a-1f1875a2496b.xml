<?xml version="1.0" encoding="utf-8"?>
<key id="70c13ff4-9fb5-4967-935a-1f1875a2496b" version="1">
  <creationDate>2026-12-21T04:33:14.8721162Z</creationDate>
  <activationDate>2026-12-21T04:33:14.8721162Z</activationDate>
  <expirationDate>2027-03-21T04:33:14.8721162Z</expirationDate>
  <descriptor deserializerType="Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel.AuthenticatedEncryptorDescriptorDeserializer, Microsoft.AspNetCore.DataProtection, Version=10.0.0.0, Culture=neutral, PublicKeyToken=adb9793829ddae60">
    <descriptor>
      <encryption algorithm="AES_256_CBC" />
      <validation algorithm="HMACSHA256" />
      <masterKey p4:requiresEncryption="true" xmlns:p4="http://schemas.asp.net/2015/03/dataProtection">
        <!-- Warning: the key below is in an unencrypted form. -->
        <value>5g6e0U7NesrbcqVwmYoVRUq/0euns4ujHUUHsR39fEPN2pZE4wUX9JqscGJG/NElEqjJ1itRrRJUDhsVMQkBMg==</value>
      </masterKey>
    </descriptor>
  </descriptor>
</key>