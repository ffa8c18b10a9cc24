namespace Sbix.Tests.Formats;

/// <summary>One small data set of each kind, in every layout. The mutation tests start from these too.</summary>
internal static class Samples
{
    public const string Distances = "0.1 0.2 0.3 0.4 0.5 0.6";
    public const string Sequences = "ACGTACGTACGT ACGTAC??ACGA TCGTACGTAC?T";

    /// <summary>Matrices of four taxa whose lower triangle is <see cref="Distances"/>, with their names.</summary>
    public static Dictionary<string, (string Names, string Text)> Matrices { get; } =
        new()
        {
            ["phylip square"] = (
                "A|B|C|D",
                "4\nA 0 .1 0.2 4e-1\nB 0.1 0 0.3 0.5\nC 0.2 0.3 0 0.6\nD 4.0E-01 +0.5 0.6 -0.0\n"
            ),
            ["phylip lower"] = ("A|B|C|D", "# from a tool\n   4\n  A\n  B 0.1\n\n  C 0.2 0.3\n  D 0.4 0.5 0.6"),
            ["phylip lower with diagonal"] = ("A|B|C|D", "4\nA 0\nB 0.1 0\nC 0.2 0.3 0\nD 0.4 0.5 0.6 0\n"),
            ["phylip upper"] = ("A|B|C|D", "4\nA 0.1 0.2 0.4\nB 0.3 0.5\nC 0.6\nD\n"),
            ["phylip upper with diagonal"] = ("A|B|C|D", "4\nA 0 0.1 0.2 0.4\nB 0 0.3 0.5\nC 0 0.6\nD 0\n"),
            ["phylip numbers as names"] = ("1|02|3.5|1e3", "4\n1\n02 0.1\n3.5 0.2 0.3\n1e3 0.4 0.5 0.6\n"),
            ["phylip two counts"] = ("A|B|C|D", "4 4\nA\nB 0.1\nC 0.2 0.3\nD 0.4 0.5 0.6\n"),
            ["phylip wrapped"] = (
                "A a|B 2|C|D",
                "4\nA a        0.00 0.10\n 0.20 0.40\nB 2        0.10 0.00\n 0.30 0.50\nC          0.20 0.30\n 0.00 "
                    + "0.60\nD          0.40 0.50\n 0.60 0.00\n"
            ),
            ["phylip wrapped lower"] = ("A|B|C|D", "4\nA\nB 0.1\nC 0.2 0.3\nD 0.4 0.5\n0.6\n"),
            ["phylip names on their own lines"] = (
                "A|B|C|D",
                "4\nA\n0 0.1 0.2 0.4\nB\n0.1 0 0.3 0.5\nC\n0.2 0.3 0 0.6\nD\n0.4 0.5 0.6 0\n"
            ),
            ["phylip names that touch values"] = (
                "Isolate_01|Homo sapie|C|Isolate_12",
                "4\nIsolate_010.00 0.10 0.20 0.40\nHomo sapie0.10 0.00 0.30 0.50\nC         0.20 0.30 0.00 0.60\n"
                    + "Isolate_120.40 0.50 0.60 0.00\n"
            ),
            ["phylip long names with blanks"] = (
                "Mus musculus 1|Mus musculus 22|Bos sp. x|D",
                "4\nMus musculus 1\nMus musculus 22 0.1\nBos sp. x 0.2 0.3\nD 0.4 0.5 0.6\n"
            ),
            ["phylip quoted names"] = ("a 1|b|c 0.5|d", "4\n'a 1'\n\"b\" 0.1\n'c 0.5' 0.2 0.3\nd 0.4 0.5 0.6\n"),
            ["phylip decimal commas"] = ("A|B|C|D", "4\nA\nB 0,1\nC 0,2 0,3\nD 0,4 0,5 0,6\n"),
            ["mash triangle"] = (
                "my dir/a 12|b 1.5|c (1)|d",
                "\t4\nmy dir/a 12\nb 1.5\t0.1\nc (1)\t0.2\t0.3\nd\t0.4\t0.5\t0.6\n"
            ),
            ["pandas"] = (
                "A|B|C|D",
                ",A,B,C,D\nA,1e-17,0.1,0.2,0.4\nB,0.10000000000000002,0.0,0.3,0.5\nC,0.2,0.3,-2e-16,0.6\n"
                    + "D,0.4,0.5,0.6,0.0\n"
            ),
            ["pandas without index"] = (
                "A|B|C|D",
                "A,B,C,D\n0,0.1,0.2,0.4\n0.1,0,0.3,0.5\n0.2,0.3,0,0.6\n0.4,0.5,0.6,0\n"
            ),
            ["pandas default labels"] = (
                "0|1|2|3",
                ",0,1,2,3\n0,0,0.1,0.2,0.4\n1,0.1,0,0.3,0.5\n2,0.2,0.3,0,0.6\n3,0.4,0.5,0.6,0\n"
            ),
            ["rows in another order"] = (
                "A|B|C|D",
                "id,A,B,C,D\nA,0,0.1,0.2,0.4\nD,0.4,0.5,0.6,0\nC,0.2,0.3,0,0.6\nB,0.1,0,0.3,0.5\n"
            ),
            ["numbers as names"] = (
                "7|2|30|4",
                "dist,7,2,30,4\n7,0,0.1,0.2,0.4\n2,0.1,0,0.3,0.5\n30,0.2,0.3,0,0.6\n4,0.4,0.5,0.6,0\n"
            ),
            ["write.table"] = (
                "A a|B \"b\"|C|D",
                "\"A a\" \"B \\\"b\\\"\" \"C\" \"D\"\n\"A a\" 0 0.1 0.2 0.4\n\"B \\\"b\\\"\" 0.1 0 0.3 0.5\n\"C\" "
                    + "0.2 0.3 0 0.6\n\"D\" 0.4 0.5 0.6 0\n"
            ),
            ["write.table with numbers as names"] = (
                "1|2|3|4",
                "1\t2\t3\t4\n1\t0\t0.1\t0.2\t0.4\n2\t0.1\t0\t0.3\t0.5\n3\t0.2\t0.3\t0\t0.6\n4\t0.4\t0.5\t0.6\t0\n"
            ),
            ["write.csv mangled"] = (
                "1-a|b c|b-c|D",
                "\"\",\"X1.a\",\"b.c\",\"b.c.1\",\"D\"\n\"1-a\",0,0.1,0.2,0.4\n\"b c\",0.1,0,0.3,0.5\n"
                    + "\"b-c\",0.2,0.3,0,0.6\n\"D\",0.4,0.5,0.6,0\n"
            ),
            ["write.csv numbered rows"] = (
                "A|B|C|D",
                "\"\",A,B,C,D\n1,0,0.1,0.2,0.4\n2,0.1,0,0.3,0.5\n3,0.2,0.3,0,0.6\n4,0.4,0.5,0.6,0\n"
            ),
            ["numbered columns"] = (
                "A|B|C|D",
                ",V1,V2,V3,V4\nA,0,0.1,0.2,0.4\nB,0.1,0,0.3,0.5\nC,0.2,0.3,0,0.6\nD,0.4,0.5,0.6,0\n"
            ),
            ["printed R dist"] = ("A|B|C|D", "    A   B   C\nB 0.1        \nC 0.2 0.3    \nD 0.4 0.5 0.6\n"),
            ["lower with NA above"] = (
                "A|B|C|D",
                ",A,B,C,D\nA,NA,NA,NA,NA\nB,0.1,NA,NA,NA\nC,0.2,0.3,NA,NA\nD,0.4,0.5,0.6,NA\n"
            ),
            ["upper with zeros below"] = (
                "A|B|C|D",
                ",A,B,C,D\nA,0,0.1,0.2,0.4\nB,0,0,0.3,0.5\nC,0,0,0,0.6\nD,0,0,0,0\n"
            ),
            ["upper with blanks below"] = (
                "A|B|C|D",
                "\tA\tB\tC\tD\nA\t-\t0.1\t0.2\t0.4\nB\t\t-\t0.3\t0.5\nC\t\t\t-\t0.6\nD\t\t\t\t-\n"
            ),
            ["ragged lower"] = (
                "A|B|C|D",
                "snp-dists 1.2\tA\tB\tC\tD\nA\t0\nB\t0.1\t0\nC\t0.2\t0.3\t0\nD\t0.4\t0.5\t0.6\t0\n"
            ),
            ["mash table"] = (
                "A|B|C|D",
                "#query\tA\tB\tC\tD\nA\t0\t0.1\t0.2\t0.4\nB\t0.1\t0\t0.3\t0.5\nC\t0.2\t0.3\t0\t0.6\n"
                    + "D\t0.4\t0.5\t0.6\t0\n"
            ),
            ["spreadsheet"] = (
                "Köln 1|Köln 2|C|D",
                "sep=;\r\nTable 1, distances;;;;;\r\n;;;;;\r\n;;Köln 1;Köln 2;C;D\r\n;Köln 1;0;0,1;0,2;0,4\r\n;Köln "
                    + "2;0,1;0;0,3;0,5\r\n;;;;;\r\n;C;0,2;0,3;0;0,6\r\n;D;0,4;0,5;0,6;0\r\nSource: ours;;;;;\r\n"
            ),
            ["title with a comma"] = (
                "A|B|C|D",
                "Distances, all runs\n,a,b,c,d,\nA, 0, 0.1, 0.2, 0.4,\nB, 0.1, 0, 0.3, 0.5,\nC, 0.2, 0.3, 0, "
                    + "0.6,\nD, 0.4, 0.5, 0.6, 0,\n"
            ),
            ["row names only"] = ("A|B|C|D", "A,0,0.1,0.2,0.4\nB,0.1,0,0.3,0.5\nC,0.2,0.3,0,0.6\nD,0.4,0.5,0.6,0\n"),
            ["row names only, lower"] = ("A|B|C|D", "A,,,\nB,0.1,,\nC,0.2,0.3,\nD,0.4,0.5,0.6\n"),
            ["row names only, upper"] = ("A|B|C|D", "A 0.1 0.2 0.4\nB 0.3 0.5\nC 0.6\nD\n"),
            ["phylip through a spreadsheet"] = (
                "A|B|C|D",
                "4,,,,\nA,0,0.1,0.2,0.4\nB,0.1,0,0.3,0.5\nC,0.2,0.3,0,0.6\nD,0.4,0.5,0.6,0\n"
            ),
            ["pairs"] = ("A|B|C|D", "A B 0.1\nA C 0.2\nB C 0.3\nD A 0.4\nB D 0.5\nC D 0.6\nB A 0.1\n"),
            ["pairs with numbers as names"] = ("1|2|3|4", "1,2,0.1\n1,3,0.2\n1,4,0.4\n2,3,0.3\n2,4,0.5\n3,4,0.6\n"),
            ["mash dist"] = (
                "A|B|C|D",
                "A\tA\t0\t0\t9/9\nB\tA\t0.1\t0\t5/9\nC\tA\t0.2\t0\t4/9\nC\tB\t0.3\t0\t3/9\nD\tA\t0.4\t0\t2/9\n"
                    + "D\tB\t0.5\t0\t1/9\nD\tC\t0.6\t1\t0/9\n"
            ),
            ["melted data frame"] = (
                "A|B|C|D",
                "\"\",Var1,Var2,value\n1,A,B,0.1\n2,A,C,0.2\n3,B,C,0.3\n4,A,D,0.4\n5,B,D,0.5\n6,C,D,0.6\n"
            ),
            ["pairs with a named column"] = (
                "A|B|C|D",
                "Run 7\nx;y;sites;Distance\nA;B;9;0,1\nA;C;9;0,2\nB;C;9;0,3\nA;D;9;0,4\nB;D;9;0,5\nC;D;9;0,6\n"
            ),
            ["nexus"] = (
                "A|B b|C|D",
                "#NEXUS\nbegin distances; dimensions ntax=4; "
                    + "matrix A 0 'B b' 0.1 0 [x] C 0.2 0.3 0\nD 0.4 0.5\n0.6 0; end;"
            ),
            ["nexus upper without labels"] = (
                "A|B|C|D",
                "#nexus\nbegin taxa; dimensions ntax=4; taxlabels A B C D; end;\nBEGIN DISTANCES; "
                    + "FORMAT TRIANGLE = UPPER NODIAGONAL NOLABELS; MATRIX .1 .2 .4 .3 .5 .6;\nEND;"
            ),
            ["nexus interleaved"] = (
                "A|B|C|D",
                "#nexus\nbegin distances; dimensions ntax=4; format interleave; "
                    + "matrix\nA 0\nB .1 0\nC .2 .3\nD .4 .5\n\nC 0\nD .6 0\n;end;"
            ),
            ["mega lower"] = (
                "A|B|C|D",
                "#mega\n!Title: a; b;\n!Format DataType=Distance DataFormat=LowerLeft NTaxa=4;\n[1] #A_{x}\n[2] #B\n"
                    + "[3] #C\n[4] #D\n[ 1 2 ]\n[1] [0.01]\n[2] 0.1[0.02]\n[3] 0.2 0.3\n[4] 0.4 0.5 0.6\n"
            ),
            ["mega upper"] = (
                "A|B|C|D",
                "#MEGA\n!Format DataType = distance\n DataFormat = upperright;\n#A #B #C #D\n0.1 0.2 "
                    + "0.4\n0.3 0.5\n0.6\n"
            ),
        };

    /// <summary>Alignments of <see cref="Sequences"/>, with their names.</summary>
    public static Dictionary<string, (string Names, string Text)> Alignments { get; } =
        new()
        {
            ["fasta"] = ("A|B|C", "; remark\n>A first\nACGTAC\ngtacgt\n\n> B\nACGU AC-N ACGA\n>C\tthird\nTCGTACGTACRT"),
            ["fasta with colliding first words"] = (
                "x 1|x 2|y 1",
                ">x 1\nACGTACGTACGT\n>x 2\nACGTAC..ACGA\n>y 1\nTCGTACGTAC?T\n"
            ),
            ["fasta with dots for matches"] = ("A|B|C", ">A\nACGTACGTACGT\n>B\n......--...A\n>C\nT.........N.\n"),
            ["phylip relaxed"] = (
                "A_long_name_1|B|C",
                "3 12\nA_long_name_1 ACGTACGTACGT\nB ACGTAC--ACGA\nC\tTCGTAC GTACNT\n"
            ),
            ["phylip strict"] = (
                "Aaaa aaaaa|B b|Cccccccccc",
                " 3 12\nAaaa aaaaaACGTACGTACGT\nB b       ACGTAC--ACGA\nCcccccccccTCGTACGTACNT\n"
            ),
            ["phylip strict with accents"] = (
                "Besançon 1|B|C",
                "3 12\nBesançon 1ACGTACGTACGT\nB         ACGTAC--ACGA\nC         TCGTACGTACNT\n"
            ),
            ["phylip sequential"] = ("A|B|C", "3 12 S\nA ACGTAC\nGTACGT\nB ACGTAC\n--ACGA\nC TCGTAC\nGTACNT\n"),
            ["phylip sequential that adds up interleaved too"] = (
                "Alpha_long|Beta_long_|Gamma_long",
                "3 12\nAlpha_longA\nCGTACGTACGT\nBeta_long_A\nCGTAC--ACGA\nGamma_longT\nCGTACGTACNT\n"
            ),
            ["phylip interleaved"] = ("A|B|C", "3 12 I\nA ACGTAC\nB ACGTAC\nC TCGTAC\nGTACGT\n--ACGA\nGTACNT\n"),
            ["phylip interleaved with names in each block"] = (
                "Aa|Bb|Cc",
                "3 12\nAa ACGTAC\nBb ACGTAC\nCc TCGTAC\n\nAa GTACGT\nBb --ACGA\nCc GTACNT\n"
            ),
            ["paml"] = (
                "Homo sapiens x|B|C",
                "3 12\nHomo sapiens x  ACG TAC GTA CGT\nB\nACG TAC --A CGA\nC  TCG TAC GTA CNT\n"
            ),
            ["clustal"] = (
                "A|B|C",
                "CLUSTAL W (1.83)\n\nA  ACGTAC 6\nB  ACGTAC 6\nC  TCGTAC 6\n    *****\n\nA  GTACGT\nB  --ACGA\nC  "
                    + "GTACNT\n     **.:\n"
            ),
            ["stockholm"] = (
                "A/1-12|B|C",
                "# STOCKHOLM 1.0\n#=GF ID x\nA/1-12 ACGUAC\n#=GR A/1-12 SS <<..>>\nB ACGUAC\nC UCGUAC\n\nA/1-12 "
                    + "GUacGU\nB ._ACGA\nC GUACNU\n//\n"
            ),
            ["nexus"] = (
                "A a|B's|C",
                "#NEXUS [a [b] c]\nbegin notes; text text='end; [' x=it's; end;\nBegin Data; "
                    + "Dimensions NTax = 3 NChar=12; Format DataType=RNA Gap=+ Missing=X;\n"
                    + "Matrix 'A a' ACGU[4]ACGU\nACGU 'B''s' ACGUAC+xACGA\nC UCGUACGUAC{AG}(U);\nEnd;"
            ),
            ["nexus interleaved"] = (
                "A a|B|C",
                "#NEXUS\nbegin taxa; taxlabels 'A a' B C; end;\nbegin characters; dimensions nchar=12; "
                    + "format datatype=dna interleave=yes matchchar=. equate=\"Z={AG} J=T\";\n"
                    + "matrix\n'A a' ACGTAC\nB ......\nC j.....\n\nA_a GTACGT\nc ....Z.\nB --...A\n;\nend;"
            ),
            ["nexus transposed"] = (
                "A|B|C",
                "#NEXUS\nbegin data; dimensions ntax=3 nchar=12; format datatype=dna transpose nolabels; "
                    + "taxlabels A B C;\nmatrix AAT CCC GGG TTT AAA CCC G-G T-T AAA CCC GG? TAT; end;"
            ),
            ["mega"] = (
                "A|B|C",
                "#MEGA\n!Title x;\n!Format DataType=Nucleotide NSeqs=3 NSites=12 Identical=. "
                    + "Indel=-;\n!Gene=one;\n#A_{g} ACG TAC\n#B_{g} ... ... [6]\n#C T.. ...\n"
                    + "!Domain=two;\n#A GTA\nCGT\n#B --. ..A\n#C ... .?.\n!Label ______;"
            ),
            ["early mega"] = ("A|B|C", "#mega\nTITLE: x\n\n#A\nACGTACGTACGT\n#B\nACGTAC--ACGA\n#C\nTCGTACGTACNT\n"),
        };

    public static string[] Trees { get; } =
    [
        "[x] ((A:0.1,'B b':2e-1)95:0.3[&x={1,2}],(C,D)[&&NHX:B=7],'E''s');\n(A,B,(C,D):1[80]);",
        "#NEXUS\nbegin taxa; taxlabels A B C; end;\nbegin trees; translate 1 A, 2 'B b', "
            + "3 C;\ntree * t [&p=1] = [&U] (1:1,(2:1,3:1)[&prob=0.5]:2);\nend;",
    ];
}
