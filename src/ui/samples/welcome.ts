export const WELCOME_QUERY = `(: Which trees grow tall and old?
   Change a number and run again. :)
for $tree in //tree
where $tree/height >= 40 and $tree/lifespan >= 1000
order by number($tree/height) descending
return $tree
`;
