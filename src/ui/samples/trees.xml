<!-- A sample for the playground. Its figures are model-written estimates: do not cite them.
     Height is in metres and lifespan in years, both for a large old tree. Density is in kg/m3
     for dry wood, and hardness in kilonewtons. -->
<trees>
  <group name="Conifers">
    <family name="Pine">
      <tree name="Scots pine" leaves="evergreen">
        <latin>Pinus sylvestris</latin>
        <region>Europe</region>
        <height>35</height>
        <lifespan>500</lifespan>
        <density>550</density>
        <hardness>2.4</hardness>
        <use>construction</use>
        <use>paper</use>
        <note>Its upper trunk glows orange in low sun. No other pine has so wide a range, from Scotland to the far side of Siberia.</note>
      </tree>
      <tree name="Bristlecone pine" leaves="evergreen">
        <latin>Pinus longaeva</latin>
        <region>North America</region>
        <height>15</height>
        <lifespan>4800</lifespan>
        <density>560</density>
        <hardness>3.0</hardness>
        <note>It grows on dry, windy ridges, so slowly that its dense wood hardly rots. Some living trees are older than the pyramids.</note>
      </tree>
      <tree name="Norway spruce" leaves="evergreen">
        <latin>Picea abies</latin>
        <region>Europe</region>
        <height>55</height>
        <lifespan>400</lifespan>
        <density>405</density>
        <hardness>1.7</hardness>
        <use>instruments</use>
        <use>construction</use>
        <use>paper</use>
        <note>Slow growth in cold mountain forests gives the narrow, even rings that makers of violins want for a soundboard.</note>
      </tree>
      <tree name="Douglas fir" leaves="evergreen">
        <latin>Pseudotsuga menziesii</latin>
        <region>North America</region>
        <height>90</height>
        <lifespan>1000</lifespan>
        <density>510</density>
        <hardness>2.8</hardness>
        <use>construction</use>
        <use>boats</use>
        <note>Thick, corky bark lets old trees survive a forest fire. Look for three-pointed bracts between the scales of the cone.</note>
      </tree>
      <tree name="European larch" leaves="deciduous">
        <latin>Larix decidua</latin>
        <region>Europe</region>
        <height>45</height>
        <lifespan>800</lifespan>
        <density>575</density>
        <hardness>3.3</hardness>
        <use>boats</use>
        <use>construction</use>
        <note>A conifer that turns gold in autumn and drops its needles. The resinous wood lasts for decades in water.</note>
      </tree>
      <tree name="Cedar of Lebanon" leaves="evergreen">
        <latin>Cedrus libani</latin>
        <region>Asia</region>
        <height>40</height>
        <lifespan>1000</lifespan>
        <density>520</density>
        <hardness>3.7</hardness>
        <use>furniture</use>
        <use>construction</use>
        <note>Old trees spread into flat tiers. The fragrant wood built ancient ships and temples, and few groves are left.</note>
      </tree>
    </family>
    <family name="Cypress">
      <tree name="Coast redwood" leaves="evergreen">
        <latin>Sequoia sempervirens</latin>
        <region>North America</region>
        <height>115</height>
        <lifespan>2200</lifespan>
        <density>415</density>
        <hardness>2.0</hardness>
        <use>construction</use>
        <note>The tallest of all trees drinks from the fog that rolls in from the Pacific. After a fire it sprouts again from the base.</note>
      </tree>
      <tree name="Giant sequoia" leaves="evergreen">
        <latin>Sequoiadendron giganteum</latin>
        <region>North America</region>
        <height>95</height>
        <lifespan>3200</lifespan>
        <density>340</density>
        <hardness>1.6</hardness>
        <note>The largest tree by volume needs fire: the heat opens its cones, and the seeds fall on ground that has been cleared.</note>
      </tree>
      <tree name="Bald cypress" leaves="deciduous">
        <latin>Taxodium distichum</latin>
        <region>North America</region>
        <height>40</height>
        <lifespan>2000</lifespan>
        <density>515</density>
        <hardness>2.3</hardness>
        <use>boats</use>
        <use>construction</use>
        <note>It stands in the water of southern swamps, where its roots send up woody knees.</note>
      </tree>
      <tree name="Japanese cedar" leaves="evergreen">
        <latin>Cryptomeria japonica</latin>
        <region>Asia</region>
        <height>65</height>
        <lifespan>2000</lifespan>
        <density>360</density>
        <hardness>1.4</hardness>
        <use>construction</use>
        <use>barrels</use>
        <note>Avenues of it lead to mountain shrines. The light, fragrant wood resists rain and insects.</note>
      </tree>
      <tree name="Alerce" leaves="evergreen">
        <latin>Fitzroya cupressoides</latin>
        <region>South America</region>
        <height>60</height>
        <lifespan>3600</lifespan>
        <density>450</density>
        <hardness>2.5</hardness>
        <use>construction</use>
        <note>A slow giant of the southern rain forest, once split into roof shingles and now protected.</note>
      </tree>
    </family>
    <family name="Yew">
      <tree name="English yew" leaves="evergreen">
        <latin>Taxus baccata</latin>
        <region>Europe</region>
        <height>20</height>
        <lifespan>2000</lifespan>
        <density>675</density>
        <hardness>6.8</hardness>
        <use>bows</use>
        <use>furniture</use>
        <note>Springy sapwood on stiff heartwood made the longbow. Every part is poisonous but the red flesh around the seed.</note>
      </tree>
    </family>
    <family name="Araucaria">
      <tree name="Monkey puzzle" leaves="evergreen">
        <latin>Araucaria araucana</latin>
        <region>South America</region>
        <height>45</height>
        <lifespan>1000</lifespan>
        <density>535</density>
        <hardness>1.9</hardness>
        <use>food</use>
        <note>Stiff, sharp leaves cover its branches like scales. It grows on the slopes of volcanoes, and its seeds are good to eat.</note>
      </tree>
      <tree name="Kauri" leaves="evergreen">
        <latin>Agathis australis</latin>
        <region>Oceania</region>
        <height>50</height>
        <lifespan>1500</lifespan>
        <density>540</density>
        <hardness>3.2</hardness>
        <use>boats</use>
        <use>furniture</use>
        <note>Its trunk rises like a grey column, without a branch. Logs buried in swamps for thousands of years can still be worked.</note>
      </tree>
    </family>
  </group>
  <group name="Broadleaves">
    <family name="Beech">
      <tree name="English oak" leaves="deciduous">
        <latin>Quercus robur</latin>
        <region>Europe</region>
        <height>40</height>
        <lifespan>1000</lifespan>
        <density>675</density>
        <hardness>5.0</hardness>
        <use>boats</use>
        <use>barrels</use>
        <use>furniture</use>
        <note>An old oak feeds and shelters hundreds of kinds of insects. Its wood has framed ships and roofs, and flavours wine.</note>
      </tree>
      <tree name="White oak" leaves="deciduous">
        <latin>Quercus alba</latin>
        <region>North America</region>
        <height>30</height>
        <lifespan>500</lifespan>
        <density>755</density>
        <hardness>6.0</hardness>
        <use>barrels</use>
        <use>furniture</use>
        <use>boats</use>
        <note>The pores of its heartwood are plugged, so a barrel made from it holds water, or whiskey.</note>
      </tree>
      <tree name="Cork oak" leaves="evergreen">
        <latin>Quercus suber</latin>
        <region>Europe</region>
        <height>20</height>
        <lifespan>250</lifespan>
        <density>850</density>
        <hardness>7.0</hardness>
        <use>cork</use>
        <note>Its bark is stripped by hand about every nine years and grows back. On the tree, it is a shield against fire.</note>
      </tree>
      <tree name="European beech" leaves="deciduous">
        <latin>Fagus sylvatica</latin>
        <region>Europe</region>
        <height>45</height>
        <lifespan>400</lifespan>
        <density>710</density>
        <hardness>6.5</hardness>
        <use>furniture</use>
        <use>tools</use>
        <note>Smooth grey trunks carry a roof of leaves so dense that little grows below. Steamed, the wood bends into chairs.</note>
      </tree>
      <tree name="Sweet chestnut" leaves="deciduous">
        <latin>Castanea sativa</latin>
        <region>Europe</region>
        <height>35</height>
        <lifespan>1000</lifespan>
        <density>590</density>
        <hardness>3.0</hardness>
        <use>food</use>
        <use>construction</use>
        <note>Its nuts were the bread of mountain villages. Cut to the stump, it sprouts straight poles that hardly rot.</note>
      </tree>
    </family>
    <family name="Birch">
      <tree name="Silver birch" leaves="deciduous">
        <latin>Betula pendula</latin>
        <region>Europe</region>
        <height>30</height>
        <lifespan>100</lifespan>
        <density>640</density>
        <hardness>5.4</hardness>
        <use>furniture</use>
        <use>paper</use>
        <note>A pioneer, and among the first to return after a fire. The oily white bark burns even when it is wet.</note>
      </tree>
      <tree name="Black alder" leaves="deciduous">
        <latin>Alnus glutinosa</latin>
        <region>Europe</region>
        <height>28</height>
        <lifespan>150</lifespan>
        <density>495</density>
        <hardness>2.9</hardness>
        <use>construction</use>
        <use>instruments</use>
        <note>It lines rivers and enriches their soil. Under water the wood lasts for centuries, which is why Venice stands on it.</note>
      </tree>
      <tree name="Hornbeam" leaves="deciduous">
        <latin>Carpinus betulus</latin>
        <region>Europe</region>
        <height>25</height>
        <lifespan>300</lifespan>
        <density>735</density>
        <hardness>7.3</hardness>
        <use>tools</use>
        <note>The pale wood is hard enough for the cogs of a mill. A clipped hedge keeps its brown leaves through the winter.</note>
      </tree>
    </family>
    <family name="Soapberry">
      <tree name="Sugar maple" leaves="deciduous">
        <latin>Acer saccharum</latin>
        <region>North America</region>
        <height>35</height>
        <lifespan>400</lifespan>
        <density>705</density>
        <hardness>6.5</hardness>
        <use>food</use>
        <use>furniture</use>
        <use>instruments</use>
        <note>About forty litres of spring sap boil down to one of syrup. In autumn it turns whole hillsides red.</note>
      </tree>
      <tree name="Sycamore maple" leaves="deciduous">
        <latin>Acer pseudoplatanus</latin>
        <region>Europe</region>
        <height>35</height>
        <lifespan>500</lifespan>
        <density>615</density>
        <hardness>4.7</hardness>
        <use>instruments</use>
        <use>furniture</use>
        <note>It shrugs off wind and salt. Boards with a rippled grain become the backs of violins.</note>
      </tree>
      <tree name="Horse chestnut" leaves="deciduous">
        <latin>Aesculus hippocastanum</latin>
        <region>Europe</region>
        <height>36</height>
        <lifespan>300</lifespan>
        <density>500</density>
        <hardness>3.6</hardness>
        <note>Planted in parks for its white candles of flowers, it grows wild only in a few mountain valleys of the Balkans.</note>
      </tree>
    </family>
    <family name="Legume">
      <tree name="Black locust" leaves="deciduous">
        <latin>Robinia pseudoacacia</latin>
        <region>North America</region>
        <height>25</height>
        <lifespan>120</lifespan>
        <density>770</density>
        <hardness>7.6</hardness>
        <use>construction</use>
        <use>food</use>
        <note>Posts of it outlast the wire of the fence. Bees turn its fragrant flowers into a clear honey.</note>
      </tree>
      <tree name="African blackwood" leaves="deciduous">
        <latin>Dalbergia melanoxylon</latin>
        <region>Africa</region>
        <height>12</height>
        <lifespan>200</lifespan>
        <density>1270</density>
        <hardness>16.3</hardness>
        <use>instruments</use>
        <note>A small, crooked tree of the dry savanna. Its black heartwood sinks in water and is turned into clarinets and oboes.</note>
      </tree>
      <tree name="Brazilwood" leaves="evergreen">
        <latin>Paubrasilia echinata</latin>
        <region>South America</region>
        <height>15</height>
        <lifespan>300</lifespan>
        <density>980</density>
        <hardness>12.5</hardness>
        <use>bows</use>
        <use>instruments</use>
        <note>It gave a red dye to Europe and its name to a country. The best bows for violins are still made of it.</note>
      </tree>
      <tree name="Koa" leaves="evergreen">
        <latin>Acacia koa</latin>
        <region>Oceania</region>
        <height>30</height>
        <lifespan>200</lifespan>
        <density>610</density>
        <hardness>5.2</hardness>
        <use>instruments</use>
        <use>boats</use>
        <note>It grows only in Hawaii, where single trunks were hollowed into canoes. The golden wood now goes into ukuleles.</note>
      </tree>
    </family>
    <family name="Myrtle">
      <tree name="Mountain ash" leaves="evergreen">
        <latin>Eucalyptus regnans</latin>
        <region>Oceania</region>
        <height>100</height>
        <lifespan>450</lifespan>
        <density>680</density>
        <hardness>5.4</hardness>
        <use>construction</use>
        <use>paper</use>
        <note>The tallest flowering plant. A great fire kills it, and a whole new forest rises from the seeds in the ash.</note>
      </tree>
      <tree name="Jarrah" leaves="evergreen">
        <latin>Eucalyptus marginata</latin>
        <region>Oceania</region>
        <height>40</height>
        <lifespan>500</lifespan>
        <density>835</density>
        <hardness>8.3</hardness>
        <use>construction</use>
        <use>furniture</use>
        <note>Deep roots carry it through dry summers. Blocks of the dark red wood once paved city streets.</note>
      </tree>
      <tree name="River red gum" leaves="evergreen">
        <latin>Eucalyptus camaldulensis</latin>
        <region>Oceania</region>
        <height>45</height>
        <lifespan>700</lifespan>
        <density>870</density>
        <hardness>9.6</hardness>
        <use>construction</use>
        <note>It follows the rivers across a dry continent and depends on their floods for water.</note>
      </tree>
    </family>
    <family name="Mallow">
      <tree name="Baobab" leaves="deciduous">
        <latin>Adansonia digitata</latin>
        <region>Africa</region>
        <height>25</height>
        <lifespan>2000</lifespan>
        <density>280</density>
        <hardness>1.0</hardness>
        <use>food</use>
        <note>The swollen trunk stores water for the dry season. Its white flowers open at night and are visited by bats.</note>
      </tree>
      <tree name="Balsa" leaves="evergreen">
        <latin>Ochroma pyramidale</latin>
        <region>South America</region>
        <height>30</height>
        <lifespan>40</lifespan>
        <density>150</density>
        <hardness>0.3</hardness>
        <use>boats</use>
        <use>tools</use>
        <note>It shoots up in gaps of the rain forest, several metres a year. The wood is so light that it fills the blades of wind turbines.</note>
      </tree>
      <tree name="Small-leaved lime" leaves="deciduous">
        <latin>Tilia cordata</latin>
        <region>Europe</region>
        <height>35</height>
        <lifespan>800</lifespan>
        <density>535</density>
        <hardness>3.1</hardness>
        <use>carving</use>
        <use>food</use>
        <note>In summer the whole crown hums with bees. Carvers love the soft, even wood, which cuts cleanly in any direction.</note>
      </tree>
      <tree name="Kapok" leaves="deciduous">
        <latin>Ceiba pentandra</latin>
        <region>South America</region>
        <height>70</height>
        <lifespan>500</lifespan>
        <density>290</density>
        <hardness>1.1</hardness>
        <use>boats</use>
        <note>It towers over the rain forest on roots like walls. The silky fibre around its seeds once filled life jackets.</note>
      </tree>
    </family>
    <family name="Olive">
      <tree name="Olive" leaves="evergreen">
        <latin>Olea europaea</latin>
        <region>Europe</region>
        <height>12</height>
        <lifespan>2000</lifespan>
        <density>990</density>
        <hardness>12.0</hardness>
        <use>food</use>
        <use>carving</use>
        <note>Gnarled and silver, it bears fruit through drought and old age, and sprouts from the root after frost or fire.</note>
      </tree>
      <tree name="European ash" leaves="deciduous">
        <latin>Fraxinus excelsior</latin>
        <region>Europe</region>
        <height>40</height>
        <lifespan>300</lifespan>
        <density>680</density>
        <hardness>6.6</hardness>
        <use>tools</use>
        <use>furniture</use>
        <use>bows</use>
        <note>Tough wood that takes a blow without splitting, and so the handle of many an axe. Know it in winter by its black buds.</note>
      </tree>
    </family>
    <family name="Rose">
      <tree name="Wild cherry" leaves="deciduous">
        <latin>Prunus avium</latin>
        <region>Europe</region>
        <height>28</height>
        <lifespan>100</lifespan>
        <density>600</density>
        <hardness>5.1</hardness>
        <use>furniture</use>
        <use>food</use>
        <note>White blossom at the edge of the forest in spring. The wood darkens to a warm red in the light.</note>
      </tree>
      <tree name="Pear" leaves="deciduous">
        <latin>Pyrus communis</latin>
        <region>Europe</region>
        <height>18</height>
        <lifespan>250</lifespan>
        <density>690</density>
        <hardness>7.4</hardness>
        <use>food</use>
        <use>carving</use>
        <use>instruments</use>
        <note>Its fine, pink wood barely moves once it is dry, which suits rulers, recorders and printing blocks.</note>
      </tree>
      <tree name="Rowan" leaves="deciduous">
        <latin>Sorbus aucuparia</latin>
        <region>Europe</region>
        <height>15</height>
        <lifespan>150</lifespan>
        <density>770</density>
        <hardness>7.5</hardness>
        <use>tools</use>
        <note>It climbs higher up a mountain than most broadleaves. Thrushes strip the red berries in autumn.</note>
      </tree>
    </family>
    <family name="Willow">
      <tree name="White willow" leaves="deciduous">
        <latin>Salix alba</latin>
        <region>Europe</region>
        <height>28</height>
        <lifespan>100</lifespan>
        <density>400</density>
        <hardness>2.5</hardness>
        <use>tools</use>
        <note>A twig pushed into wet ground takes root. The bark eases pain, and the light, tough wood makes cricket bats.</note>
      </tree>
      <tree name="Quaking aspen" leaves="deciduous">
        <latin>Populus tremuloides</latin>
        <region>North America</region>
        <height>25</height>
        <lifespan>150</lifespan>
        <density>415</density>
        <hardness>1.6</hardness>
        <use>paper</use>
        <note>Its leaves tremble in the least wind. A whole grove may be one plant, whose roots outlive every fire and every trunk.</note>
      </tree>
    </family>
    <family name="Mahogany">
      <tree name="Big-leaf mahogany" leaves="deciduous">
        <latin>Swietenia macrophylla</latin>
        <region>South America</region>
        <height>60</height>
        <lifespan>350</lifespan>
        <density>590</density>
        <hardness>4.0</hardness>
        <use>furniture</use>
        <use>instruments</use>
        <use>boats</use>
        <note>Wide, stable boards of a deep red made it the cabinet maker's favourite, and rare in the wild forest.</note>
      </tree>
      <tree name="Sapele" leaves="deciduous">
        <latin>Entandrophragma cylindricum</latin>
        <region>Africa</region>
        <height>55</height>
        <lifespan>500</lifespan>
        <density>670</density>
        <hardness>6.3</hardness>
        <use>furniture</use>
        <use>instruments</use>
        <note>A giant of the rain forest, whose interlocked grain shows as ribbons of light and dark.</note>
      </tree>
    </family>
    <family name="Ebony">
      <tree name="Ceylon ebony" leaves="evergreen">
        <latin>Diospyros ebenum</latin>
        <region>Asia</region>
        <height>25</height>
        <lifespan>300</lifespan>
        <density>915</density>
        <hardness>10.8</hardness>
        <use>instruments</use>
        <use>carving</use>
        <note>Only the heart of an old tree is black. It takes a polish like stone, and made the dark keys of pianos.</note>
      </tree>
    </family>
    <family name="Mint">
      <tree name="Teak" leaves="deciduous">
        <latin>Tectona grandis</latin>
        <region>Asia</region>
        <height>40</height>
        <lifespan>500</lifespan>
        <density>655</density>
        <hardness>4.7</hardness>
        <use>boats</use>
        <use>furniture</use>
        <note>A relative of sage and mint. Oil in the wood keeps water out, so the decks of ships need no paint.</note>
      </tree>
    </family>
  </group>
</trees>
