// Graphs as NumPy, pandas, R, NetworkX, igraph and the graph editors write them.

#include <doctest/doctest.h>

#include "pqqa/problems/formats/solutions/solution_file.hpp"
#include "reading.hpp"

namespace pqqa::testing {
namespace {

ReadOptions as(const std::string& format) { return with(&ReadOptions::format, format); }
ReadOptions weighed_by(const std::string& name) { return with(&ReadOptions::weight_column, name); }

TEST_CASE("adjacency matrices, with and without labels") {
  const std::string from_one = "4: 1-2=2 2-3 3-4=5";
  const std::string from_zero = "4: 0-1=2 1-2 2-3=5";
  const std::string named = "4: a-b=2 b-c c-d=5";
  reads("0 2 0 0\n2 0 1 0\n0 1 0 5\n0 0 5 0\n", from_one);
  reads("4\n0,2.0e+00,0,0\n0,0,1,0\n0,0,0,5\n0,0,0,0\n", from_one);
  reads("0,1,2,3\n0,2,0,0\n2,0,1,0\n0,1,0,5\n0,0,5,0\n", from_zero);
  reads(",0,1,2,3\n0,0,2,0,0\n1,2,0,1,0\n2,0,1,0,5\n3,0,0,5,0\n", from_zero);
  reads("0,0,2,0,0\n1,2,0,1,0\n2,0,1,0,5\n3,0,0,5,0\n", from_zero);
  reads("\"V1\" \"V2\" \"V3\" \"V4\"\n\"1\" 0 2 0 0\n\"2\" 2 0 1 0\n\"3\" 0 1 0 5\n\"4\" 0 0 5 0\n",
        from_one);
  reads("a;b;c;d\n0;2,0;0;0\n2,0;0;1;0\n0;1;0;5\n0;0;5;0\n", named);
  reads(",a,b,c,d\n0,0,2,0,0\n1,2,0,1,0\n2,0,1,0,5\n3,0,0,5,0\n", named);
  reads("Roads\nid,d,c,b,a\na,0,0,2,0\nb,0,1,0,2\nc,5,0,1,0\nd,0,5,0,0\n", named, "as a title");
  reads(",a,b\na,False,True\nb,True,False\n", "2: a-b");
  reads("0 2 0 0\n2 0 1 0\n0 1 0 5\n0 0 5 0\n", "4: 1-2 2-3 3-4", "", weighed_by("none"));
  refuses("0 2 0 0\n2 0 1 0\n0 1 0\n0 0 5 0\n", "g:3: the row has 3 numbers");
  refuses("0 2 0 0\n2 0 1 0\n0 NA 0 5\n0 0 5 0\n", "g:3: the weight 'NA' is not a number");
  refuses(",2,0,0\n3,0,1,0\n0,1,0,5\n1,0,5,0\n", "g:1: the weight is missing");
  reads("```text\n0 2 0 0\n2 0 1 0\n0 1 0 5\n0 0 5 0\n```\n", from_one);
  refuses("NA,2,0,0\n2,0,1,0\n0,1,0,5\n0,0,5,0\n", "g:1: the weight 'NA' is not a number");
  refuses(",2,0.5,1\n2,0,1,0\n0.5,1,0,5\n1,0,5,0\n", "g:1: the weight is missing");
  refuses("0,2,0,0\n#N/A,0,1,0\n0,1,0,5\n0,0,5,0\n", "g:2: the weight '#N/A' is not a number");
  refuses("0 2 0\n2 0 1\n", "expected a square matrix", as("matrix"));
}

TEST_CASE("three rows of three are a matrix or edges, whichever makes sense") {
  reads("0 1 1\n1 0 0\n1 0 0\n", "3: 1-2 1-3", "--format edgelist");
  reads("1 2 5\n2 3 6\n1 3 7\n", "3: 1-2=5 1-3=7 2-3=6");
  reads("from,to,weight\n0,1,9\n1,2,8\n", "3: 0-1=9 1-2=8");
  const std::string either = "0 1 5\n2 0 3\n1 2 0\n";
  refuses(either, "g:1: these three rows could be an adjacency matrix or weighted edges");
  reads(either, "3: 0-1=5 0-2=3 1-2=0", "", as("edgelist"));
  reads(either, "3: 1-2=3 1-3=6 2-3=5", "both directions", as("matrix"));
}

TEST_CASE("NumPy arrays of each type and order") {
  const std::string graph = "3: 1-2=-3 2-3=2";
  const std::string warning = "adjacency matrix";
  reads(npy_file<double>("<f8", "(3, 3)", {0, 0.1, 0, 0.1, 0, 2, 0, 2, 0}), "3: 1-2=0.1 2-3=2");
  reads(npy_file<float>(">f4", "(3, 3)", {0, -3, 0, -3, 0, 2, 0, 2, 0}), graph);
  reads(npy_file<std::int16_t>("<i2", "(3, 3)", {0, -3, 0, -3, 0, 2, 0, 2, 0}), graph);
  reads(npy_file<char>("|b1", "(3, 3)", {0, 1, 0, 1, 0, 1, 0, 1, 0}), "3: 1-2 2-3", warning);
  // As text, the first of these edges would pass for "nodes edges".
  reads(npy_file<std::int64_t>("<i8", "(3, 2)", {4, 1, 2, 2, 2, 3}, true), "4: 1-2 2-3 2-4");
  CHECK(parse_solution(npy_file<char>("|u1", "(3,)", {1, 0, 1}), "s", 3, {}, 2) == Labels{1, 0, 1});
  refuses(npy_file<double>("<f8", "(2, 2)", {0, 1, 1}), "g: the NumPy array is cut off");
  refuses(npy_file<double>("<c16", "(1, 1)", {0, 1}), "has the type");
  refuses(npy_file<char>("|i1", "(1, 1, 1)", {0}), "one or two dimensions");
}

TEST_CASE("the default headers and the indexes of pandas and R") {
  reads("0,1\na,b\nb,c\n", "3: a-b b-c", "for column names");
  reads("0,1,2\n4,5,3.0\n5,6,0.5\n", "3: 4-5=3 5-6=0.5", "for the ends");
  reads("0,1\n1,2\n0,1\n", "3: 0-1 1-2", "for column names");
  reads("0,1\n1,2\n", "3: 0-1 1-2", "pandas writes '0,1'");
  reads("0,1\n1,2\n", "2: 1-2", "", with(&ReadOptions::header, "yes"));
  for (const char* indexed : {",0,1\n0,0,1\n1,0,2\n2,1,2\n", " 0 1\n0 0 1\n1 0 2\n2 1 2\n",
                              ",Unnamed: 0,0,1\n0,0,0,1\n1,1,0,2\n2,2,1,2\n"}) {
    reads(indexed, "3: 0-1 0-2 1-2", "for the ends");
  }
  reads("\"V1\" \"V2\"\n\"3\" 1 2\n\"7\" 1 3\n", "3: 1-2 1-3");
  reads("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 4\n\"2\" \"b\" \"c\" 2\n", "3: a-b=4 b-c=2");
  reads("source,target,\na,b,0\nb,c,1\n", "3: a-b b-c");
  reads("0,a,b,4\n1,b,c,2\n", "3: a-b=4 b-c=2", "took columns 2 and 3");
  reads("0,0,1\n1,0,2\n2,1,2\n3,2,3\n", "4: 0-1 0-2 1-2 2-3", "took columns 2 and 3");
  reads("1,2,5\n2,3,5\n3,4,5\n4,1,5\n", "4: 1-2=5 1-4=5 2-3=5 3-4=5", "if it numbers the rows");
  for (const char* text : {",0\n0,1\n1,0\n2,1\n", ",node,side\n0,3,1\n1,1,1\n2,2,0\n",
                           "\"\",\"x\"\n\"1\",TRUE\n\"2\",FALSE\n\"3\",TRUE\n"}) {
    CHECK(parse_solution(text, "s", 3, {}, 2) == Labels{1, 0, 1});
  }
}

TEST_CASE("NetworkX's tuples and attributes") {
  reads("(0, 0) (0, 1) {}\n(0, 1) ('a', (1, 2)) {}\n", "3: (0, 0)-(0, 1) (0, 1)-('a', (1, 2))");
  reads("(0, 0),(0, 1),{'weight': 2, 'w': 3}\n", "2: (0, 0)-(0, 1)=2", "ignored the edges' 'w'");
  reads("x[0, 1] x[1, 0] 4\n", "2: x[0, 1]-x[1, 0]=4");
  reads("a b {'weight': np.float64(2.5)}\nb c {'weight': Decimal('3')}\n", "3: a-b=2.5 b-c=3");
  reads("a b {'note': \"'weight': 9, }\", 'weight': 2}\n", "2: a-b=2", "'note'");
  reads("a b {}\nb c {'capacity': 5}\n", "3: a-b b-c=5", "took the attribute 'capacity'");
  reads("a b {'capacity': 5}\n", "2: a-b", "ignored the edges' 'capacity'", unweighted());
  const std::string two = "a b {'cost': 2, 'km': 7}\n";
  refuses(two, "'cost' and 'km' could each hold the weights");
  reads(two, "2: a-b=7", "", weighed_by("km"));
  reads(two, "2: a-b", "", weighed_by("none"));
  refuses(two, "'time' is no attribute", weighed_by("time"));
  refuses("a b {'weight': 1}\nb c {'weight': nan}\n", "g:2: the weight 'nan'");
}

TEST_CASE("adjacency lists, SIF and TGF") {
  const std::string stamp = "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n";
  reads(stamp + "a b c\nb c d\n", "4: a-b a-c b-c b-d");
  reads(stamp + "a 2\nb {'weight': 3}\nc {}\nb 0\nc 0\nd 0\n", "4: a-b=3 a-c");
  refuses(stamp + "a 2\nb {}\n", "ends after 1 of the 2 neighbours");
  reads("0 1 3\n1 2\n2\n3\n4\n", "5: 0-1 0-3 1-2", "a node and its neighbours");
  reads("a: b, c\nb: c\n", "3: a-b a-c b-c", "a node and its neighbours");
  refuses("a;b;c\nb;c;d\n", "pass --format adjlist");
  reads("a;b;c\nb;c;d\n", "4: a-b a-c b-c b-d", "", as("adjlist"));
  refuses("a b c d\nb c\nc e\n", "--format adjlist");

  reads("a\tpp\tb\nb\tpd\tc\n", "3: a-b b-c", "took columns 1 and 3");
  CHECK(describe(parse_graph("a pp b c\nd\n", "g.sif")) == "4: a-b a-c");
  refuses("a pp\n", "g:1: expected a node, a kind of interaction", as("sif"));

  reads("1 New York\n2 Rome\n3 Oslo\n#\n1 2 7\n", "3: New York-Rome=7",
        "took the attribute 'label'");
  reads("1\n2\n3\n#\n3 1\n", "3: 1-3");
  reads("1 2\n2 3\n3 1\n#\n1 3\n", "3: 1-2 1-3 2-3");
  refuses("1 a\n#\n1 2\n", "g:3: an edge ends at '2'", as("tgf"));
}

TEST_CASE("GraphML") {
  const auto file = [](const std::string& keys, const std::string& graph) {
    return "<?xml version='1.0' encoding='ISO-8859-5'?>\n<graphml>" + keys + "\n<graph>\n" + graph +
           "</graph></graphml>";
  };
  const std::string keys =
      "<key id='e' for='edge' attr.name='weight'><default>4</default></key>"
      "<key id='w' for='node' attr.name='weight'/><key id='n' for='node' attr.name='name'/>";
  reads(file(keys,
             "<edge source='a&amp;b' target='\xcf'><data key='e'> 2.5 </data></edge>"
             "<node id='a&amp;b'><data key='w'>7</data></node><node id='\xcf'/><node id='c'/>"
             "<node id='d'/><edge source='c' target='\xcf'/>"),
        "4: a&b-Я=2.5 Я-c=4 | 7 1 1 1");
  reads(
      file(keys,
           "<node id='n0'><data key='n'>x</data></node><node id='n1'><data key='n'>y</data></node>"
           "<edge source='n1' target='n0'/>"),
      "2: x-y=4");
  refuses(file("", "<node id='a'/>\n<edge source='a' target='b'/>"), "g:5: an edge ends at 'b'");
  refuses(file("", "<node id='a'/>\n<node id='a'/>"), "g:5: node 'a' is declared twice");
  refuses(file("", "<node id='a'><graph/></node>"), "g:4: a graph within a node");
  refuses(file("", "<hyperedge/>"), "g:4: hyperedges");
  refuses("<graphml>\n<graph>\n<node id='a'/>", "g:3: the XML is damaged or cut off");
}

TEST_CASE("GML and node-link JSON") {
  reads(
      "Creator \"x [\"\ngraph\n[ # remark\n edge [ source 5 target 9 weight -1.5E1 ]\n"
      " node [ id 5 label \"Zo&#235; &quot;\" graphics [ id 1 ] ] node [ id 9 label \"b\" weight 2 "
      "]\n]",
      "2: Zoë \"-b=-15 | 1 2");
  reads("graph[node[id 1 label \"a\"]node[id 2 label \"a\"]edge[source 1 target 2 value 3]]",
        "2: 1-2=3", "share a label");
  refuses("graph [\nnode [ id 1 ]\n", "g:2: the file is cut off");
  refuses("graph [\nnode [ id 1 ]\nedge [ source 1 ]\n]",
          "g:3: an edge needs a source and a target");
  refuses("graph [\nnode [ id \"1 ]\n]", "g:2: expected a key and its value");

  reads(R"({"nodes": [{"id": [0, "a"]}, {"id": 7}, {"id": "x"}],
            "edges": [{"source": [0, "a"], "target": 7, "weight": 2}]})",
        "3: (0, 'a')-7=2");
  reads(R"({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]})",
        "2: a-b");
  refuses("{\"nodes\": [],\n\"edges\": [}", "g:2: the JSON is damaged");
  refuses(R"({"a": ["b"]})", "node_link_data");
}

}  // namespace
}  // namespace pqqa::testing
