using Sbix.Formats;
using Sbix.Tests.Cli;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

public class MatrixReadingTests
{
    private const string Asymmetric = "3\nA 0 0.2 0\nB 0.4 0 0.5\nC 0.6 0.5 0\n";

    public static TheoryData<string> Layouts => [.. Samples.Matrices.Keys];

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Every_layout_gives_the_same_matrix_with_every_line_end(string layout)
    {
        var (names, text) = Samples.Matrices[layout];
        foreach (string lineEnd in (string[])["\n", "\r\n", "\r"])
            Assert.Equal($"{names}: {Samples.Distances}", Describe(One(text.ReplaceLineEndings(lineEnd))));
    }

    [Theory]
    [InlineData("2\nA 0 3\nB 3 0\n", "A|B: 3")]
    [InlineData("2\n1 3\n2\n", "1|2: 3")]
    [InlineData("3 3\nA 0 1 1\nB 1 0 1\nC 1 1 0\n", "A|B|C: 1 1 1")]
    [InlineData("3\nStrain 1  0 3 5\nStrain 2  3 0 4\nStrain 3  5 4 0\n", "Strain 1|Strain 2|Strain 3: 3 5 4")]
    [InlineData(",A,B\nA,0,3\nB,3,0\n", "A|B: 3")]
    [InlineData("x,1,2\n1,0,3\n2,3,0\n", "1|2: 3")]
    [InlineData("A B\nA 0 3\nB 3 0\n", "A|B: 3")]
    [InlineData("A\tB\t3\n", "A|B: 3")]
    [InlineData("a,b,distance\nA,B,3\n", "A|B: 3")]
    [InlineData("1 2 5\n1 3 6\n2 3 7\n", "1|2|3: 5 6 7")]
    [InlineData("1\t1\t0\n1\t2\t5\n2\t1\t5\n2\t2\t0\n", "1|2: 5")]
    [InlineData("from,to,snps\n1,2,5\n1,3,6\n2,3,7\n", "1|2|3: 5 6 7")]
    [InlineData("\tNA\tnan\nNA\t0\t3\nnan\t3\t0\n", "NA|nan: 3")]
    [InlineData("3\nA\nB 80\nC 90 75\n", "A|B|C: 80 90 75")]
    [InlineData(";A;B;C\nA;0;1,234;0,5\nB;1,234;0;1.234,5\nC;0,5;1 234,5;0\n", "A|B|C: 1.234 0.5 1234.5")]
    public void Small_and_ambiguous_files_are_read_right(string text, string expected) =>
        Assert.Equal(expected, Describe(One(text)));

    [Theory]
    [InlineData("3\nA\nB NA\nC -1.000000 2\n", "NaN NaN 2")]
    [InlineData("3\nA 0 nan 1\nB -nan 0 Inf\nC 1 ? 0\n", "NaN 1 NaN")]
    [InlineData(",A,B,C\nA,0,,1\nB,,0,2\nC,1,2,0\n", "NaN 1 2")]
    [InlineData(",A,B,C\nA,0,0,0\nB,NA,0,0\nC,0,2,0\n", "NaN 0 2")]
    [InlineData(",A,B,C\nA,,,\nB,0,,\nC,,2,\n", "0 NaN 2")]
    [InlineData("3\nA\t0\t\t1\nB\t\t0\t2\nC\t1\t2\t0\n", "NaN 1 2")]
    [InlineData("A B 1\nB C 2\n", "1 NaN 2")]
    public void A_missing_distance_is_never_zero_nor_a_zero_missing(string text, string expected) =>
        Assert.Equal(expected, Content(One(text)));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("Dear colleague,\nhere is the file.\n", "known format")]
    [InlineData("((A,B),C);\n", "holds a tree")]
    [InlineData("1\nA 0\n", "at least 2")]
    [InlineData("1000000000\nA 0\n", "limit of 100,000,000")]
    [InlineData("90000000\nA\nB 1\n", "GB of memory")]
    [InlineData("3\nA 0 1 2\nB 1 0\nC 2 3 0\n", "line 3: the row of 'B' has 2 values, not 3")]
    [InlineData("3\nA 0 1 2\nB 1 0 3 4\nC 2 3 0\n", "line 3: the row of 'B' has 4 values, not 3")]
    [InlineData("3\nA\nB 0.1\nC 0.2 0.3 0.4\n", "line 4: the row of 'C' has 3 values, not 2")]
    [InlineData("3\nA\nB 0.1\nSample_000012 0.3\n", "line 4: the row of 'Sample_000012' has 1 value")]
    [InlineData("3\nA 0 0.1 0.2\nB 0.1 0 0.3x\nC 0.2 0.3 0\n", "line 3: in the row of 'B', '0.3x' is not a number")]
    [InlineData("3\nA\nB 0.1\nC 0.2 -0.3\n", "'-0.3' is negative")]
    [InlineData("2\nA\nB 1e39\n", "'1e39' is too large")]
    [InlineData("3\nA\nB 1\n", "ends after 2 of 3 rows, with 'B'")]
    [InlineData("2\nA\nB 1\nC 1 2\n", "line 4: 'C' follows the 2 taxa")]
    [InlineData("3\nA\nB 1\nA 1 2\n", "line 4: the name 'A' is already used on line 2")]
    [InlineData(
        Asymmetric,
        "line 3: the matrix is not symmetric: 'A' and 'B' are 0.2 apart one way and 0.4 the other; correct the file, "
            + "or have such values averaged (--average)"
    )]
    [InlineData("2\nA 0 5\nB 6 0\n", "not symmetric")]
    [InlineData("A B 1\nA C 1\nB A 2\n", "line 3: the matrix is not symmetric")]
    [InlineData("3\nA 0 5 5\nB 5 1 5\nC 5 5 0\n", "'B' has 1 against itself, not 0")]
    [InlineData(",A,B,C\nA,0,1,2\nB,1,0\nC,2,3,0\n", "line 3: the row of 'B' has 2 values, not 3")]
    [InlineData(",A,B,C\nA,0,1,2\nX,1,0,3\nC,2,3,0\n", "line 3: the row 'X' matches no column")]
    [InlineData(",A,B,C\nA,0,1,2\nB,1,0,3\n", "none for 'C'")]
    [InlineData(",A,B\nA,0,1\nB,1,0\nC,2,3\n", "line 4: 'C' follows the last row")]
    [InlineData(",A,A\nA,0,1\nA,1,0\n", "'A' is already used")]
    [InlineData(
        "\tA\tB\nA\t0\t1,234\nB\t1,234\t0\n",
        "line 2: '1,234' may have a decimal mark or a thousands separator"
    )]
    [InlineData("A,B,0.1\nA,C,0.2\nB,C\n", "line 3")]
    [InlineData("A,B,0.1\nA,C,0,2\nB,C,0.3\n", "line 2")]
    [InlineData("A,B,O.1\nA,C,0.2\nB,C,0.3\n", "line 1: in the row of 'A', 'O.1' is not a number")]
    [InlineData("5\n6\t7\n", ".id file")]
    [InlineData(
        "#nexus\nbegin distances; dimensions ntax=3; matrix\nA 0\nB 1\nC 2 3 0;",
        "the row of 'B' has 1 of its 2 values"
    )]
    [InlineData("#mega\n!Format DataType=distance;\n#A\n#B\n1 2\n", "more distances")]
    public void Faults_are_refused_with_their_place(string text, string expected) =>
        Assert.Contains(expected, Refusal(text));

    [Theory]
    [InlineData("3\nA 100 99 98\nB 99 100 97.5\nC 98 97.5 100\n", "0.01 0.02 0.025")]
    [InlineData(",A,B,C\nA,1,0.9,0\nB,0.9,1,0.5\nC,0,0.5,1\n", "0.1 1 0.5")]
    [InlineData("3\nA\nB\t99.00\nC\t0.00\t97.50\n", "0.01 NaN 0.025")]
    [InlineData("A\tB\t99.0\t800\t900\nA\tC\t98.0\t800\t900\nB\tC\t97.5\t800\t900\n", "0.01 0.02 0.025")]
    [InlineData(
        "Ref_file\tQuery_file\tANI\tAlign_fraction_ref\tRef_name\nA\tB\t99\t80.1\tx y\nA\tC\t98\t70.1\tx z\n",
        "0.01 0.02 NaN"
    )]
    [InlineData(
        " FID1 IID1 FID2 IID2 RT DST PPC\n f A f B UN 0.9 1\n f A g C UN 0.8 1\n f B g C UN 0.75 1\n",
        "0.1 0.2 0.25"
    )]
    public void Similarities_are_refused_until_they_are_converted(string text, string converted)
    {
        Assert.Contains("(--values similarity or", Refusal(text));
        Assert.Equal(converted, Content(One(text, new() { Values = MatrixValues.Similarity })));
    }

    [Fact]
    public void Distances_that_look_like_similarities_can_be_vouched_for() =>
        Assert.Equal("80.5 90 75", Content(One("3\nA\nB 80.5\nC 90 75\n", new() { Values = MatrixValues.Distance })));

    [Fact]
    public void Asymmetry_is_averaged_on_request() =>
        Assert.Equal("0.3 0.3 0.5", Content(One(Asymmetric, new() { AverageAsymmetry = true })));

    [Fact]
    public void Asymmetry_from_rounding_passes() =>
        Assert.Equal(
            "0.00125 0.3705 12000",
            Content(One("3\nA 0 0.0012 0.370\nB 0.0013 0 12000\nC 0.371 12000.1 0\n"))
        );

    [Fact]
    public void Several_matrices_are_read_in_turn() =>
        Assert.Equal(["A|B: 1", "C|D|E: 1 2 3"], All(FileOf("2\nA 0 1\nB 1 0\n\n3\nC\nD 1\nE 2 3\n")).Select(Describe));

    [Theory]
    [InlineData("5\n6\t7\n", "f\tA\nf\tB\ng\tC\n", "A|B|C: 5 6 7")]
    [InlineData("0.5\n", "#FID\tIID\nf\t1\ng\t1\n", "f_1|g_1: 0.5")]
    [InlineData("0 0 0 \n5 0 0 \n6 7 0 \n", "f A\nf B\ng C\n", "A|B|C: 5 6 7")]
    [InlineData("0\n5\t0\n6\t7\t0\n", "f A\nf B\ng C\n", "A|B|C: 5 6 7")]
    public void Plink_takes_its_names_from_the_id_file(string matrix, string ids, string expected)
    {
        using var folder = new CliRunner();
        folder.Write("plink.dist.id", ids);
        Assert.Equal(expected, Describe(All(new InputFile(folder.Write("plink.dist", matrix)))[0]));

        folder.Write("plink.mibs.id", ids);
        Assert.Contains("similarities", Refusal(new InputFile(folder.Write("plink.mibs", matrix))));
    }

    [Theory]
    [InlineData("ID,A,B,C,D\nA,,85%,40%,35%\nB,85%,,42%,38%\nC,40%,42%,,78%\nD,35%,38%,78%,\n", true)]
    [InlineData("4\nA\nB 0.97\nC 0.92 0.92\nD 0.91 0.91 0.96\n", true)]
    [InlineData("4\nA\nB 0.03\nC 0.08 0.08\nD 0.09 0.09 0.04\n", false)]
    [InlineData("4\nA\nB 0.3\nC 0.4 0.5\nD 0.5 0.6 0.7\n", false)]
    public void Similarities_without_a_diagonal_are_told_by_their_quartets(string text, bool areSimilarities)
    {
        List<string> warnings = [];
        One(text, warnings: warnings);
        One(text, new() { Values = MatrixValues.Distance }, warnings);
        Assert.Equal(areSimilarities ? 1 : 0, warnings.Count(warning => warning.Contains("--values similarity")));
    }

    [Fact]
    public void A_short_list_of_very_many_names_is_refused_for_memory()
    {
        long taxa = (long)Math.Sqrt(Sbix.Runtime.MemoryBudget.Available / 2.0) + 2048;
        string text = string.Concat(Enumerable.Range(0, (int)taxa / 2).Select(pair => $"a{pair} b{pair} 1\n"));
        Assert.Contains("of memory", Refusal(text));
    }
}
