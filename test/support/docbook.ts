/** A book for Debian's DocBook stylesheets, with most of what books have. */

export const DOCBOOK_XSL = '/usr/share/xml/docbook/stylesheet/docbook-xsl';

const SENTENCES = `A fig tree wants sun &amp; little else. <emphasis>Prune</emphasis> it in winter,
  as <quote>the old gardeners</quote> did, with <command>shears</command> from the
  <filename>shed/tools</filename> at the café.`;

function section(id: string, chapter: number): string {
  return `<section id="${id}"><title>Care of bed ${id}</title>
    <indexterm><primary>bed ${chapter}</primary><secondary>${id}</secondary></indexterm>
    <para>${SENTENCES}<footnote><para>Not in a frost.</para></footnote> See <xref linkend="c1"/>,
      <xref linkend="t${id}"/> and <ulink url="https://example.org/${id}?a=1&amp;b=2">the seed list</ulink>.</para>
    <itemizedlist><listitem><para>Water</para></listitem><listitem><para>Mulch</para>
      <orderedlist numeration="lowerroman"><listitem><para>Straw</para></listitem><listitem><para>Bark</para></listitem></orderedlist>
    </listitem></itemizedlist>
    <table id="t${id}"><title>Yield</title><tgroup cols="3"><colspec colname="a"/><colspec colname="b"/><colspec colname="c" align="right"/>
      <thead><row><entry>Year</entry><entry>Kind</entry><entry>kg</entry></row></thead>
      <tbody><row><entry morerows="1">1</entry><entry>Brown</entry><entry>4</entry></row>
        <row><entry namest="b" nameend="c">None</entry></row></tbody></tgroup></table>
    <note><para>${SENTENCES}</para></note>
    <example><title>A schedule</title><programlisting>if (dry &lt; 3)
  wait();</programlisting></example>
    <variablelist><varlistentry><term>Breba</term><listitem><para>The early crop.</para></listitem></varlistentry></variablelist>
  </section>`;
}

export function docbookBook(chapters: number): string {
  const chapter = (
    number: number,
  ) => `<chapter id="c${number}"><title>Year ${number}</title><para>${SENTENCES}</para>
    ${['a', 'b', 'c', 'd'].map((letter) => section(`${letter}${number}`, number)).join('')}</chapter>`;
  return `<book id="figs" lang="en"><bookinfo><title>Growing Figs</title><date>2020-05-01</date>
    <copyright><year>2019</year><year>2020</year><holder>The Garden</holder></copyright></bookinfo>
    <preface id="preface"><title>Preface</title><para>${SENTENCES}</para></preface>
    ${Array.from({ length: chapters }, (_, index) => chapter(index + 1)).join('')}
    <reference id="tools"><title>Tools</title><refentry id="prune"><refentryinfo><date>2020-05-01</date></refentryinfo>
      <refmeta><refentrytitle>prune</refentrytitle><manvolnum>1</manvolnum></refmeta>
      <refnamediv><refname>prune</refname><refpurpose>cut a tree back</refpurpose></refnamediv>
      <refsynopsisdiv><cmdsynopsis><command>prune</command><arg>-n</arg><arg choice="req" rep="repeat"><replaceable>branch</replaceable></arg></cmdsynopsis></refsynopsisdiv>
      <refsect1 id="use"><title>Description</title><para>${SENTENCES}</para></refsect1></refentry></reference>
    <glossary id="terms"><glossentry id="syconium"><glossterm>Syconium</glossterm><glossdef><para>The fruit.</para></glossdef></glossentry></glossary>
    <bibliography id="sources"><biblioentry id="almanac"><abbrev>Alm</abbrev><title>An Almanac</title></biblioentry></bibliography>
    <index id="index"/></book>`;
}
