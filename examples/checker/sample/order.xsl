<xsl:stylesheet xmlns:xsl="http://www.w3.org/1999/XSL/Transform" version="3.0" expand-text="yes">
  <xsl:template match="order">
    <style xsl:expand-text="no">
      table { width: 100%; border-collapse: collapse }
      th, td { padding: 0.25rem 0.4rem; border-bottom: 1px solid #8886; text-align: end }
      tr > :first-child { text-align: start }
    </style>
    <h3>Order {@number}</h3>
    <p>Placed on {@placed}, due on {@due}</p>
    <table>
      <tr><th>Item</th><th>Quantity</th><th>Price</th></tr>
      <xsl:for-each select="item">
        <tr><td>{@name}</td><td>{@quantity}</td><td>{@price}</td></tr>
      </xsl:for-each>
      <tr><th colspan="2">Total</th><td>{total}</td></tr>
    </table>
  </xsl:template>
</xsl:stylesheet>
