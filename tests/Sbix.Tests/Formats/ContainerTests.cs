using System.IO.Compression;
using System.Text;
using Sbix.Formats;
using Sbix.Runtime;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.ZStandard;
using static Sbix.Tests.Formats.Reading;

namespace Sbix.Tests.Formats;

/// <summary>Compression, encodings and workbooks.</summary>
public class ContainerTests
{
    private const string FirstHalf = ">a\nACGT\n>b\nACGA\n";
    private const string SecondHalf = ">c\nTCGT\n";
    private const string Accented = ";Köln;Nîmes\nKöln;0;0,5\nNîmes;0,5;0\n";

    public static TheoryData<string> Compressions => ["gzip", "zstd", "bzip2", "xz"];

    [Theory]
    [MemberData(nameof(Compressions))]
    public void Concatenated_members_are_all_read(string kind) =>
        Assert.Equal(
            "a|b|c: ACGT ACGA TCGT",
            Describe(All(FileOf([.. Compress(kind, FirstHalf), .. Compress(kind, SecondHalf)]))[0])
        );

    [Theory]
    [MemberData(nameof(Compressions))]
    public void An_archive_that_is_cut_anywhere_is_refused(string kind)
    {
        byte[] first = Compress(kind, FirstHalf),
            both = [.. first, .. Compress(kind, SecondHalf)];
        bool IsRefused(int length) =>
            Record
                .Exception(() => All(FileOf(both[..length])))
                ?.Message.Contains($"{kind} data is damaged or cut short") == true;

        // A cut between members leaves a whole archive.
        Assert.Equal([first.Length], Enumerable.Range(6, both.Length - 6).Where(length => !IsRefused(length)));
    }

    [Theory]
    [MemberData(nameof(Compressions))]
    public void A_later_member_with_a_damaged_start_is_refused(string kind)
    {
        byte[] second = Compress(kind, SecondHalf);
        foreach (byte start in (byte[])[0, 1, 0x7F])
            Assert.Contains("is damaged", Refusal(FileOf([.. Compress(kind, FirstHalf), start, .. second[1..]])));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    [InlineData("zip")]
    public void No_flipped_bit_changes_the_data_unnoticed(string kind)
    {
        byte[] whole =
            kind == "zip" ? Zip(("genes", FirstHalf)) : [.. Compress(kind, FirstHalf), .. Compress(kind, SecondHalf)];
        string expected = Describe(All(FileOf(whole))[0]);
        for (int bit = 0; bit < 8 * whole.Length; bit++)
        {
            byte[] damaged = [.. whole];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            string? found = null;
            Exception? error = Record.Exception(() => found = Describe(All(FileOf(damaged))[0]));
            Assert.True(error is InputException || found == expected, $"bit {bit}: {found}{error}");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200_000)]
    public void Zeros_may_pad_a_gzip_file(int count) =>
        Assert.Equal("a|b: ACGT ACGA", Describe(All(FileOf([.. Compress("gzip", FirstHalf), .. new byte[count]]))[0]));

    [Fact]
    public void A_bgzip_file_must_end_in_its_empty_block()
    {
        byte[] first = BgzipBlock(Compress("gzip", FirstHalf)),
            second = BgzipBlock(Compress("gzip", SecondHalf));
        byte[] end = BgzipBlock([.. new byte[10], 3, .. new byte[9]]);
        Assert.Equal(3, All(FileOf([.. first, .. second, .. end]))[0].TaxonCount);
        Assert.Equal(3, All(FileOf([.. first, .. end, .. Compress("gzip", SecondHalf)]))[0].TaxonCount);
        Assert.Contains("cut short", Refusal(FileOf(first)));
        Assert.Contains("cut short", Refusal(FileOf([.. first, .. end, .. second])));
    }

    [Fact]
    public void The_first_tree_of_a_damaged_archive_is_not_trusted()
    {
        byte[] trees = Compress("gzip", string.Concat(Enumerable.Repeat("(a,b,c);\n", 50_000)));
        trees[^6] ^= 1;
        Assert.Contains(
            "is damaged",
            Assert.Throws<InputException>(() => TreeReader.ReadOne(FileOf(trees), RunContext.Silent)).Message
        );
    }

    [Fact]
    public void A_workbook_with_a_changed_digit_is_refused()
    {
        byte[] workbook = Workbook();
        workbook[workbook.AsSpan().IndexOf("0.25"u8) + 2] = (byte)'3';
        Assert.Contains("is damaged", Refusal(FileOf(workbook)));
    }

    [Fact]
    public void Hidden_sheets_are_passed_over()
    {
        byte[] workbook = Workbook(hiddenSheet: 1);
        Assert.Equal(
            ["Distances"],
            TableReader.ReadRows(FileOf(workbook), RunContext.Silent).First().Cells.Where(cell => cell != "")
        );
        Assert.Contains("the hidden sheet 'Sheet2', unhide it", Refusal(FileOf(Workbook(hiddenSheet: 2))));
    }

    [Fact]
    public void Layers_of_compression_are_limited()
    {
        byte[] twice = Gzip(Zip(("genes.fasta", FirstHalf)));
        Assert.Equal("a|b: ACGT ACGA", Describe(All(FileOf(twice))[0]));
        Assert.Contains("layers of compression", Refusal(FileOf(Gzip(Gzip(Gzip(twice))))));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", true)]
    public void Unicode_is_recognised(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            "Köln|Nîmes: 0.5",
            Describe(All(FileOf([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Accented)]))[0])
        );
    }

    [Fact]
    public void A_legacy_code_page_is_guessed_with_a_warning_or_given()
    {
        List<string> warnings = [];
        Assert.Equal(["Köln", "Nîmes"], All(FileOf(Encoding.Latin1.GetBytes(Accented)), warnings: warnings)[0].Names);
        Assert.Contains("--encoding", Assert.Single(warnings));

        Encoding polish = CodePagesEncodingProvider.Instance.GetEncoding(1250)!;
        Assert.Equal(
            "Łódź",
            All(FileOf(polish.GetBytes(">Łódź\nA\n>b\nC\n")), new() { Encoding = polish })[0].Names[0]
        );
    }

    [Fact]
    public void Binary_data_is_refused() => Assert.Contains("binary data", Refusal(FileOf([1, 0, 0, 0, 200, 7, 0, 0])));

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_holds_the_matrix()
    {
        List<string> warnings = [];
        Assert.Equal("A|7|C: 0.25 1E-07 3", Describe(All(FileOf(Workbook()), warnings: warnings)[0]));
        Assert.Contains("only 'Sheet2' is read", Assert.Single(warnings));
    }

    [Fact]
    public void Tables_of_metadata_are_split_at_their_delimiter()
    {
        Assert.Equal(["id", "place"], TableReader.ReadRows(FileOf(Workbook()), RunContext.Silent).First().Cells);
        var rows = TableReader.ReadRows(
            FileOf("id;place, region\n\n\"a;1\";\"two\nlines\"\nb; x \n"),
            RunContext.Silent
        );
        Assert.Equal(
            ["1 id|place, region", "3 a;1|two lines", "5 b|x"],
            rows.Select(row => $"{row.Line} {string.Join('|', row.Cells)}")
        );
    }

    [Fact]
    public void A_line_end_may_straddle_two_reads()
    {
        string text = string.Concat(Enumerable.Repeat("x\r\n", 20_000));
        var lines = new LineReader(new MemoryStream(Encoding.ASCII.GetBytes(text)), "text", RunContext.Silent);
        while (lines.Next(out ReadOnlySpan<byte> line))
            Assert.Equal(1, line.Length);
        Assert.Equal(20_000, lines.Number);
    }

    [Fact]
    public void Cancelling_ends_a_read_that_is_blocked()
    {
        using var cancellation = new CancellationTokenSource();
        var release = new TaskCompletionSource<Stream>();
        var silentInput = new InputFile("-", () =>
        {
            cancellation.CancelAfter(1);
            return release.Task.Result;
        });
        var context = new RunContext { Cancellation = cancellation.Token };
        Assert.ThrowsAny<OperationCanceledException>(() => DatasetReader.Read(silentInput, new(), context).First());
        release.SetResult(Stream.Null);
    }

    internal static byte[] Compress(string kind, string text) =>
        kind switch
        {
            "gzip" => Gzip(Encoding.UTF8.GetBytes(text)),
            "zstd" => Packed(stream => new CompressionStream(stream), Encoding.UTF8.GetBytes(text)),
            "bzip2" => Packed(
                stream => BZip2Stream.Create(stream, SharpCompress.Compressors.CompressionMode.Compress, false),
                Encoding.UTF8.GetBytes(text)
            ),

            // The library cannot write xz; these are the two halves as the xz command packs them.
            _ => Convert.FromBase64String(
                text == FirstHalf
                    ? "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQAPPmEKQUNHVAo+YgpBQ0dBCgCSPSlgtQb8xwABKBDlC2xgH7bzfQEAAAAABFla"
                    : "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGcAQAHPmMKVENHVAoA69TaCLD4FL0AASAIuxnZux+2830BAAAAAARZWg=="
            ),
        };

    internal static byte[] Workbook(int hiddenSheet = 0)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string Cell(string text) =>
            text is [>= '0' and <= '9', ..] ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        string Row(string row) => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>";
        string Sheet(params string[] rows) =>
            $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>";
        string State(int sheet) => sheet == hiddenSheet ? "hidden" : "visible";
        string Both(Func<int, string> part) => part(1) + part(2);
        return Zip(
            ("[Content_Types].xml", "<Types/>"),
            (
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' "
                    + $"xmlns:r='{Relations}'><sheets>"
                    + Both(n => $"<sheet name='Sheet{n}' sheetId='{n}' state='{State(n)}' r:id='r{n}'/>")
                    + "</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + Both(n =>
                        $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>"
                    )
                    + "</Relationships>"
            ),
            ("xl/worksheets/sheet1.xml", Sheet("id,place", "A,Oslo")),
            ("xl/worksheets/sheet2.xml", Sheet("Distances", "", ",A,7,C", "A,0", "7,0.25,0", "C,1E-7,3,0"))
        );
    }

    /// <summary>The member with a header that states its size.</summary>
    private static byte[] BgzipBlock(byte[] member) =>
        [
            0x1F,
            0x8B,
            8,
            4,
            0,
            0,
            0,
            0,
            0,
            0xFF,
            6,
            0,
            (byte)'B',
            (byte)'C',
            2,
            0,
            (byte)(member.Length + 7),
            0,
            .. member[10..],
        ];

    private static byte[] Gzip(byte[] bytes) =>
        Packed(stream => new GZipStream(stream, CompressionLevel.Optimal), bytes);

    private static byte[] Packed(Func<Stream, Stream> open, byte[] bytes) =>
        Written(stream =>
        {
            using Stream packer = open(stream);
            packer.Write(bytes);
        });

    private static byte[] Zip(params (string Name, string Text)[] files) =>
        Written(stream =>
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Create);
            foreach (var (name, text) in files)
            {
                using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        });
}
