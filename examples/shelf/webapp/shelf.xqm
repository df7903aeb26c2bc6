(:~ A list of books, a search and a form. Its links are relative, so it runs below any path. :)
module namespace shelf = 'urn:example:shelf';

declare function shelf:books() as element(book)* {
  if (db:exists('shelf')) then db:open('shelf')/books/book else ()
};

declare
  %rest:GET
  %rest:path('/')
  %rest:query-param('words', '{$words}', '')
  %output:method('html')
  %output:html-version('5')
function shelf:list($words as xs:string) as element(html) {
  <html lang="en">
    <head>
      <title>Shelf</title>
      <meta name="viewport" content="width=device-width"/>
      <link rel="stylesheet" href="static/style.css"/>
      <link rel="icon" href="data:,"/>
    </head>
    <body>
      <h1>Shelf</h1>
      <form role="search">
        <label>Words <input type="search" name="words" value="{ $words }"/></label>
        <button>Search</button>
      </form>
      <ul>{
        for $book in shelf:books()
        where normalize-space($words) = ''
          or string-join($book/*, ' ') contains text { $words } all words
        order by $book/title
        return <li><cite>{ data($book/title) }</cite> by { data($book/author) }</li>
      }</ul>
      <form method="post" action="books">
        <label>Title <input name="title" required=""/></label>
        <label>Author <input name="author" required="" value="{ session:get('author') }"/></label>
        <button>Add</button>
      </form>
    </body>
  </html>
};

(:~ The session remembers the author, for the next book. :)
declare
  %updating
  %rest:POST
  %rest:path('/books')
  %rest:form-param('title', '{$title}', '')
  %rest:form-param('author', '{$author}', '')
function shelf:add($title as xs:string, $author as xs:string) {
  let $book :=
    if (normalize-space($title) and normalize-space($author))
    then <book><title>{ $title }</title><author>{ $author }</author></book>
    else web:error(400, 'A book has a title and an author.')
  return (
    if (db:exists('shelf'))
    then insert node $book into db:open('shelf')/books
    else db:create('shelf', <books>{ $book }</books>, 'books.xml'),
    update:output((session:set('author', $author), web:redirect('./')))
  )
};
