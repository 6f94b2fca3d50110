#include "pqqa/problems/formats/read_graph.hpp"

#include <doctest/doctest.h>

#include <string>

#include "reading.hpp"

namespace pqqa::testing {
namespace {

using namespace std::string_literals;
using Options = ReadOptions;

TEST_CASE("DIMACS and PACE") {
  reads("c x\np edge 4 2\nn 2 2.5\ne 1 2\ne 3 2\n", "4: 1-2 2-3 | 1 2.5 1 1");
  reads("P COL 3 2\n\nE\t1\t2\t0.4\ne 2 3 -0.3", "3: 1-2=0.4 2-3=-0.3");
  reads("p sp 2 2\na 1 2 7\na 2 1 7\n", "2: 1-2=7");
  reads("p edge 2 1\ne 1 2\ne 2 1\n", "2: 1-2");
  reads("p edge 5 0\n", "5:");
  reads("p td 3 1\nc x\n1 3\n", "3: 1-3");
  reads("p edge 3 2\ne 0 1\ne 1 2\n", "3: 0-1 1-2", "numbered from 0");
  reads("My graph\np edge 2 1\ne 1 2\n", "2: 1-2", "line 1 as a title");
  reads("p edge 4 2\ne 1 2\ne 2 3\ne 3 4\n", "4: 1-2 2-3 3-4", "declares 2 edges, but 3");
  refuses("p edge 3 2\ne 1 2\n", "g:2: the file is cut off: it ends after 1 of the 2 edges");
  reads("p col 3 6\ne 1 2\ne 1 3\ne 2 3\n", "3: 1-2 1-3 2-3", "twice the 3 that are listed");
  reads("p col 5 6\ne 2 1\ne 4 3\ne 5 4\n", "5: 1-2 3-4 4-5", "twice the 3 that are listed");
  refuses("p col 5 6\ne 1 2\ne 1 3\ne 1 5\n", "cut off");
  refuses("p col 5 6\ne 4 5\ne 5 4\ne 1 2\n", "cut off");
  refuses("p edge 3 2\ne 1 2\ne 2", "g:3: an edge needs two nodes");
  refuses("p edge 3 1\ne 1 4\n", "g:2: node 4 is out of range: the header declares 3 nodes");
  refuses("p edge 3 2\ne 0 1\ne 1 3\n", "g:3: node 0 (line 2) and node 3 (line 3)");
  refuses("p edge 3 1\ne 1 x\n", "g:2: 'x' is not a node id");
  refuses("p edge 3 1\ne 1 2 nan\n", "g:2: the weight 'nan' is not finite");
  refuses("p edge 3 1\nn 1 1e999\ne 1 2\n", "g:2: the weight '1e999' is not finite");
  refuses("p edge 3 2\ne 1 2 5\ne 2 3\n", "g:3: the weight is missing");
  refuses("p edge 2 0\nn 1 2\nn 1 3\n", "g:3: node 1 already has the weight 2");
  refuses("p edge 2 0\np edge 2 0\n", "g:2: a second 'p' line");
  refuses("p edge -2 1\n", "g:1: expected 'p', a kind and two counts");
  refuses("e 1 2\ne 2 3\n", "g:1: data comes before the 'p' line");
  refuses("p wcnf 2 1 5\n1 1 0\n", "does not declare a graph");
}

TEST_CASE("binary DIMACS") {
  reads("11\np edge 3 2\n\x00\x80\x40"s, "3: 1-2 2-3");
  refuses("11\np edge 3 2\n\x00\x80"s, "ends after 2 of the 3 bytes of matrix");
  refuses("11\np edge 3 2\n\x00\x80\x40\x40"s, "the matrix has 4 bytes");
}

TEST_CASE("Gset") {
  reads("3 2 \n1 2 0.4\n2 3 -0.3\n", "3: 1-2=0.4 2-3=-0.3");
  reads("3 1\n1 2 0\n", "3: 1-2=0");
  reads("5 0\n", "5:");
  reads("3 2\n1 2 0,5\n2 3 1\n", "3: 1-2=0.5 2-3");
  reads("Graph seven\n3 1\n1 2 2\n", "3: 1-2=2", "as a title");
  refuses("4 3\n1 2 1\n", "g:2: the file is cut off");
  refuses("4 3\n", "is cut off");
  refuses("3 1\n1 2 1\n2 3 1\n", "g:3: more edges than the 1");
  refuses("3 2\n1 2 1\n2 9 1\n", "g:3: node 9 is out of range");
  refuses("3 1\n1 2 inf\n", "g:2: the weight 'inf' is not finite");
}

TEST_CASE("METIS") {
  reads("% x\n4 2\n3\n\n4 1\n3\n", "4: 1-3 3-4");
  reads("3 1\n2\n1\n", "3: 1-2");
  reads("3 2\n\n2\n\n1 3\n\n2\n", "3: 1-2 2-3");
  reads("2 1 011\n4 2 7\n5 1 7\n", "2: 1-2=7 | 4 5");
  reads("2 1 111\n9 4 2 7\n9 5 1 7\n", "2: 1-2=7 | 4 5", "node sizes");
  reads("2 1 10 2\n4 8 2\n5 9 1\n", "2: 1-2 | 4 5", "first of each node's 2 weights");
  refuses("2 1\n2\n\n", "g:2: node 1 lists node 2, but node 2 does not list node 1");
  refuses("3 2\n2\n1\n1\n", "g:4: node 3 lists node 1, but node 1 does not list node 3");
  refuses("2 1 1\n2 3\n1 4\n", "nodes 1 and 2 give their edge the weights 3 and 4",
          with(&Options::format, "metis"));
  refuses("2 1\n2 2\n1\n", "g:2: node 1 lists node 2 twice");
  refuses("5 4\n2\n1 3\n", "ends after 2 of the 5 nodes");
  refuses("3 3\n2\n1 3\n2\n", "g:1: the header declares 3 edges, but the nodes list 2");
  refuses("2 1 2\n2\n1\n", "weight code 2");
}

TEST_CASE("bare numbers are told apart by what adds up") {
  reads("3 3\n2 3\n1 3\n1 2\n", "3: 1-2 1-3 2-3");
  reads("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "4: 1-2 1-3 1-4 2-3 2-4 3-4");
  reads("1 2\n", "2: 1-2");
  reads("1 2\n2 3\n3 1\n", "3: 1-2 1-3 2-3");
  reads("4 2\n1 2\n2 3\n", "4: 1-2 2-3", "--format edgelist");
  reads("4 2\n1 2\n2 3\n", "4: 1-2 2-3 2-4", "", with(&Options::format, "edgelist"));
  CHECK(parse_graph("4 2\n1 2\n2 3\n", "g.EDGES.gz").format == "edgelist");
  refuses("5 9\n1 2\n2 3\n", "g:1: if this is 'nodes edges', the file is cut off");
  refuses("0 1 1 0\n1 0 0 1\n1 0 0 1\n", "4 columns without names", unweighted());
}

TEST_CASE("Matrix Market") {
  const std::string banner = "%%MatrixMarket matrix ";
  reads(banner + "coordinate real symmetric\n3 3 2\n2 1 .5\n3 2 -2\n", "3: 1-2=0.5 2-3=-2");
  reads(banner + "coordinate pattern general\n% 3 3 1\n2 1\n", "3: 1-2");
  reads(banner + "array real general\n2 2\n0\n3\n3\n0\n", "2: 1-2=3");
  reads(banner + "array integer symmetric\n3 3\n0\n4\n0\n0\n5\n0\n", "3: 1-2=4 2-3=5");
  reads(banner + "coordinate complex hermitian\n2 2 1\n2 1 1 2\n", "2: 1-2", "complex",
        unweighted());
  refuses(banner + "coordinate complex hermitian\n2 2 1\n2 1 1 2\n", "g:1: a complex");
  refuses(banner + "coordinate real general\n2 3 1\n1 3 1\n", "g:2: the matrix is 2 by 3");
  refuses(banner + "coordinate real general\n3 3 2\n1 3 1\n", "cut off");
  refuses(banner + "array real general\n2 2\n0\n3\n", "cut off at row 1 of column 2");
}

TEST_CASE("KONECT") {
  reads("% sym positive\n% 1 3 3\n1 2 4 1234567890\n", "3: 1-2=4", "ignored the edges' times");
  reads("% bip unweighted\n% 2 2 1\n1 1\n2 1\n", "3: left:1-right:1 left:2-right:1");
  refuses("% sym unweighted\n% 2 3 3\n1 2\n", "cut off");
  refuses("% sym dynamic\n1 2 -1 5\n", "g:1: a dynamic network");
}

TEST_CASE("CNF becomes the graph of literal occurrences") {
  reads("p cnf 2 2\n1 -2 0 -1\n2 0\n%\n0\n", "4: 1-2 1-3 2-4 3-4");
  reads("p cnf 1 1\n1 -1 0\n", "2: 1-2");
  refuses("p cnf 2 2\n1 -2 0\n", "ends after 1 of the 2 clauses");
  refuses("p cnf 2 1\n1 -3 0\n", "g:2: literal -3 is out of range");
  refuses("p cnf 2 1\n1 0\n2 0\n", "g:3: more clauses");
}

TEST_CASE("edge lists keep the user's names") {
  reads("# Nodes: 3 Edges: 2\n90\t0\n7 90\n", "3: 0-90 7-90");
  reads("5 9007199254740993\n", "2: 5-9007199254740993");
  reads("1,2.0\n2,3.0\n", "3: 1-2 2-3");
  reads("a b {}\nb c {'color': 'x, y', 'weight': 2.5}\n", "3: a-b b-c=2.5", "'color'");
  reads("New York\tSan Jose\nSan Jose\tRome\n", "3: New York-San Jose San Jose-Rome");
  reads("from,to\n\"Lee, A\" , \"say \"\"hi\"\"\"\n", "2: Lee, A-say \"hi\"");
  reads("Source,Target\nWalmart,Target\n", "2: Walmart-Target");
  reads("c d\nd p\np e\n", "4: c-d d-p p-e");
  reads("a,b\nb,A\nb,a\n", "3: a-b b-A", "differ only in case");
  reads("a,b\nb,ａ\nb,a\n", "3: a-b b-ａ", "differ only in case, width");
  reads("1 2\n2 3\n3 l\n", "4: 1-2 2-3 3-l", "'l' is read as a node too");
  reads("a,b\n#c,a\nb,d\n", "3: a-b b-d", "skipped line 2 as a comment");
  refuses("# Nodes: 3 Edges: 3\n1 2\n", "ends after 1 of the 3 edges");
  refuses("a,b\nb,\"c\nc,d\n", "g:2: a quote opens here");
  refuses("a,b\nb,c,d\nc,d\n", "g:2: the line has 3 columns, but line 1 has 2");
  refuses("from,to\na,\n", "g:2: an edge needs two nodes");
  refuses("from,to,weight\na,b,\x1b[0m\n", "g:2: the weight '\\x1b[0m' is not a number");
}

TEST_CASE("headers, titles and columns") {
  reads("Report\n\n,Weight,TARGET,source\n0,2,b,a\n", "2: a-b=2", "as a title");
  reads("from,to,note,weight\na,b,\"two\nlines\",3\n", "2: a-b=3", "ignored the column 'note'");
  reads("# src dst time weight\n1 2 1700000000 3\n", "2: 1-2=3", "ignored the column 'time'");
  reads("from,to\na,b\nfrom,to\nb,c\n", "3: a-b b-c", "repeated");
  reads("node1,node2\nA,B\nB,C\n", "3: A-B B-C", "as a header");
  reads("left right\n1 2\n", "2: 1-2", "--header no");
  reads("von;nach;km\na;b;2\n", "2: a-b=2", "took the column 'km' for the weights");
  refuses(",a,b,c\na,0,1,1\nb,1,0,1\n", "adjacency matrix");

  const std::string friends = "person,friend\nAl,Bo\nBo,Cy\n";
  refuses(friends, "g:1: 'person' and 'friend' could be column names");
  reads(friends, "3: Al-Bo Bo-Cy", "", with(&Options::header, "yes"));
  reads(friends, "5: person-friend Al-Bo Bo-Cy", "", with(&Options::header, "no"));

  const std::string roads = "from,to,km,year\na,b,5,1999\n";
  refuses(roads, "'km' or 'year' could hold the weights; pass --weight-column");
  reads(roads, "2: a-b", "ignored the columns 'km' and 'year'", unweighted());
  reads(roads, "2: a-b=5", "", with(&Options::weight_column, "KM"));
  reads(roads, "2: a-b=1999", "", with(&Options::weight_column, "4"));
  reads(roads, "2: a-b", "", with(&Options::weight_column, "none"));
  refuses(roads, "--weight-column 'cost' is none of", with(&Options::weight_column, "cost"));

  refuses("a,x;b\nb;a,x\n", "pass --delimiter");
  reads("a,x;b\nb;a,x\n", "2: a,x-b", "", with(&Options::delimiter, "semicolon"));
}

TEST_CASE("decimal marks") {
  reads("a;b;0,5\nb;c;1,250\n", "3: a-b=0.5 b-c=1.25");
  reads("sep=;\na;b;0.5\nb;c;1.250\n", "3: a-b=0.5 b-c=1.25");
  reads("a,b,1.250\n", "2: a-b=1.25");
  refuses("a;b;1.250\n", "g:1: the weight '1.250' may have three decimals");
  refuses("a\tb\t1,250\n", "pass --decimal");
  refuses("a;b;0,5\nb;c;1.250\n", "g:2: the weights '1.250' and '0,5' use different marks");
  reads("a;b;0,5\nb;c;1.250\n", "3: a-b=0.5 b-c=1250", "", with(&Options::decimal, "comma"));
  reads("a,b,\"1,234.5\"\n", "2: a-b=1234.5", "", with(&Options::decimal, "point"));
  refuses("a;b;0.5\n", "does not match --decimal", with(&Options::decimal, "comma"));
}

TEST_CASE("encodings") {
  reads("Zo\xeb,Al\n", "2: Zoë-Al", "--encoding");
  reads("Zo\xeb,Al\nBo,Zoë\n", "3: Zoë-Al Zoë-Bo", "--encoding");
  reads("\xdf\xed,Al\n", "2: Ян-Al", "", with(&Options::encoding, "windows-1251"));
  reads("c Erd\xf6s\np edge 2 1\ne 1 2\n\x1a", "2: 1-2");
  reads("2\u00a01\n1 2 \u22123\n", "2: 1-2=-3");
  reads("Zoë,Al\nAl,Zoe\u0308\n", "3: Zoë-Al Al-Zoe\u0308", "decomposed accents");
  refuses("a,b\n\xff,b\n", "g:2: the text is not valid utf-8", with(&Options::encoding, "utf-8"));
}

TEST_CASE("repeated pairs, self loops and unused weights") {
  reads("a b 2\nb a 2\n", "2: a-b=2");
  reads("a b\na b\n", "2: a-b", "count once");
  reads("a b 2\na b 3\nb a 5\n", "2: a-b=5", "added up");
  reads("a b 2\nb a 2\nb c 1\nc b 3\n", "3: a-b=4 b-c=4", "both directions");
  reads("a a\na b\nb b\n", "2: a-b", "dropped 2 self loops, the first at node 'a'");
  reads("p edge 2 1\nn 1 5\ne 1 2 3\n", "2: 1-2", "ignored the edge weights", unweighted());
  refuses("a b 1e308\na b 1e308\n", "add up to infinity");
  for (const auto& [rule, weight] :
       {std::pair{"sum", 17}, {"min", 2}, {"max", 7}, {"first", 3}, {"last", 5}}) {
    reads("a b 3\nb c 1\nb a 7\na b 2\nb a 5\n", fmt::format("3: a-b={} b-c", weight), "",
          with(&Options::repeated_edges, rule));
  }
}

TEST_CASE("what is no graph, or too large, is refused") {
  refuses("", "g:1: the file is empty");
  refuses("\xef\xbb\xbf \r\n", "the file is empty");
  refuses("# nothing\n", "no edges");
  refuses("<?xml version=\"1.0\"?>\n", "looks like XML");
  refuses("PK\x03\x04", "zip or Excel");
  refuses("a b\nb \0\n"s, "g:2: a zero byte");
  refuses("\x1f\x8b\x08", "gzip data is cut off");
  refuses("\x1f\x8b\x07 nonsense", "gzip data is damaged");
  for (const char* huge :
       {"p edge 1000000000000 1\ne 1 2\n", "1000000000000 1\n1 2 1\n", "1000000000000 1\n2\n1\n"}) {
    refuses(huge, "g:1: a graph of 1000000000000 nodes and 1 edges needs 24.0 TB of memory, but");
  }
  refuses("a b\n", "format must be auto or one of dimacs", with(&Options::format, "dot"));
  refuses("a b\n", "encoding must be", with(&Options::encoding, "klingon"));
  check_contains(refusal([] { read_graph("no/such/file"); }), "no/such/file: No such file");
  check_contains(refusal([] { read_graph("."); }), "Is a directory");
  check_contains(refusal([] { read_graph("/dev/zero"); }), ":1: the line is longer than the limit");
}

}  // namespace
}  // namespace pqqa::testing
