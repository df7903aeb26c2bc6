<order number="1042" placed="2025-03-04" due="2025-03-01">
  <item name="Darjeeling, 250 g" quantity="2" price="8.50"/>
  <item name="Paper filters" quantity="120" price="0.10"/>
  <total>29.00</total>
</order>
