using System.Text;
using Sbix.Drawing;
using Sbix.Formats;
using Sbix.Runtime;

namespace Sbix.Tests.Drawing;

public class MetadataTableTests
{
    private static readonly string[] Taxa = ["Mus_musculus", "Rattus", "Canis"];
    private static readonly string[] Numbered = ["1", "2", "3"];
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("name,region\nMus_musculus,EU\nRattus,NA\nCanis,EU\nFelis,AS\n", null)]
    [InlineData("Samples of 2020\nyear;Region;name\n1;EU;Mus musculus\n2;NA;Rattus\n3;EU;Canis\n", "region")]
    [InlineData("year\tregion\nMus_musculus\t1\tEU\nRattus\t2\tNA\nCanis\t3\tEU\n", "region")]
    public void The_name_column_is_found_by_its_content(string table, string? heading)
    {
        TipColours colours = Read(table, heading, Taxa);
        Assert.Equal(["EU", "NA"], colours.Groups.Select(group => group.Name));
        Assert.Equal([0, 1, 0], Taxa.Select(colours.GroupOf));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("\"\",sample,host\n1,4,goat\n2,3,pig\n3,1,pig\n4,2,cow\n")]
    [InlineData("sample\thost\n1\t4\tgoat\n2\t3\tpig\n3\t1\tpig\n4\t2\tcow\n")]
    [InlineData(",Unnamed: 0,strain_id,host\n0,3,4,goat\n1,9,3,pig\n2,2,1,pig\n3,1,2,cow\n")]
    [InlineData("X,host,age,isolate\n3,pig,2,1\n1,cow,3,2\n2,pig,1,3\n")]
    [InlineData("host,id,taxon\npig,1,3\npig,2,1\ncow,3,2\n")]
    [InlineData("animal,host,pen\n1,pig,1\n2,cow,1\n3,pig,2\n")]
    public void Numbered_taxa_are_not_matched_to_row_numbers_or_other_counts(string table)
    {
        TipColours colours = Read(table, null, Numbered);
        Assert.Equal(["pig", "cow", "pig"], Numbered.Select(taxon => colours.EntryOf(taxon)?.Name));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Two_columns_of_numbers_that_could_name_the_taxa_are_refused() =>
        Assert.Contains(
            "both column 1 and column 'barcode' could name the taxa; head the right one 'taxon'",
            Assert
                .Throws<InputException>(() => Read(",barcode,host\n1,3,pig\n2,1,pig\n3,2,cow\n", "host", Numbered))
                .Message
        );

    [Fact]
    public void Row_numbers_name_the_taxa_only_with_a_warning_and_never_colour_them()
    {
        Assert.Equal([1, 0, 1], Numbered.Select(Read(",host\n1,pig\n2,cow\n3,pig\n", null, Numbered).GroupOf));
        Assert.Contains("looks like row numbers", Assert.Single(warnings));
        Assert.Equal("host", Read(",name,host\n1,Rattus,x\n2,Canis,y\n", null, Taxa).Title);
    }

    [Fact]
    public void Strips_come_in_the_order_asked_and_share_no_colour_while_there_are_enough()
    {
        TipDecoration decoration = Read(
            "name,diet,\"size, adult\"\nRattus,all,small\nCanis,meat,large\n",
            null,
            "size, adult,Diet",
            Taxa
        );
        Assert.Null(decoration.Markers);
        Assert.Equal(["size, adult", "diet"], decoration.Strips.Select(strip => strip.Title));
        Assert.Equal(4, decoration.Strips.SelectMany(strip => strip.Groups).DistinctBy(group => group.Colour).Count());
    }

    [Fact]
    public void Taxa_without_a_value_are_named_in_a_warning()
    {
        Assert.Equal(
            [0, null, null],
            Taxa.Select(Read("name,year\nMus_musculus,1999\nRattus,NA\n", null, Taxa).GroupOf)
        );
        Assert.Contains("no 'year' for 'Rattus', 'Canis'", Assert.Single(warnings));
    }

    [Fact]
    public void Many_numbers_are_cut_into_ranges()
    {
        TipColours colours = ReadNumbered(12, taxon => $"{taxon * 5}");
        Assert.Equal(
            ["0 to 5", "10 to 15", "20 to 25", "30 to 35", "40 to 45", "50 to 55"],
            colours.Groups.Select(group => group.Name)
        );
        Assert.Equal(
            Enumerable.Range(0, 12).Select(taxon => (int?)(taxon / 2)),
            Enumerable.Range(0, 12).Select(taxon => colours.GroupOf($"t{taxon}"))
        );
    }

    [Fact]
    public void No_two_groups_look_alike_and_the_rarest_of_too_many_share_one()
    {
        TipColours colours = ReadNumbered(50, taxon => $"v{Math.Min(taxon, 40)}");
        Assert.Equal(33, colours.Groups.DistinctBy(group => (group.Colour, group.Marker)).Count());
        Assert.Equal(
            ("v40", "all others"),
            (colours.Groups[colours.GroupOf("t49") ?? -1].Name, colours.Groups[colours.GroupOf("t9") ?? -1].Name)
        );
        Assert.Contains("41 values", Assert.Single(warnings));
    }

    [Fact]
    public void Dates_and_decimal_commas_are_cut_into_ranges()
    {
        Assert.Equal(
            "2020-01-05 to 2020-02-05",
            ReadNumbered(13, taxon => taxon == 12 ? "n/a" : $"2020-{12 - taxon:00}-05").Groups[0].Name
        );
        Assert.Equal("10,5 to 11,5", ReadNumbered(12, taxon => $"\"{taxon},5\"").Groups[5].Name);
    }

    [Fact]
    public void A_comma_that_may_group_thousands_is_not_taken_for_a_decimal_mark()
    {
        TipColours colours = ReadNumbered(12, taxon => taxon < 6 ? $"90{taxon}" : $"\"1,2{taxon:00}\"");
        Assert.Equal(12, colours.Groups.Count);
        Assert.DoesNotContain(colours.Groups, group => group.Name.Contains(" to "));
    }

    [Theory]
    [InlineData("name\nRattus\n", null, "not a table")]
    [InlineData("name,host\nFelis,x\n", null, "no column names the taxa")]
    [InlineData("Canis,x\nRattus,y\n", null, "add a header")]
    [InlineData("name,host\nRattus,x\nRattus,y\n", null, "line 3: 'Rattus' has both 'x' and 'y'")]
    [InlineData("name,host\nRattus,x\nCanis,y,z\n", null, "line 3: has 3 cells")]
    [InlineData("name,host\nRattus,x\n", "year", "no column 'year'; choose from 'name', 'host'")]
    public void A_table_that_cannot_be_used_is_refused(string table, string? heading, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(table, heading, Taxa)).Message);

    private TipColours ReadNumbered(int count, Func<int, string> valueOf) =>
        Read(
            "name,value\n" + string.Concat(Enumerable.Range(0, count).Select(taxon => $"t{taxon},{valueOf(taxon)}\n")),
            null,
            [.. Enumerable.Range(0, count).Select(taxon => $"t{taxon}")]
        );

    private TipColours Read(string table, string? heading, string[] taxa) => Read(table, heading, null, taxa).Markers!;

    private TipDecoration Read(string table, string? heading, string? strips, string[] taxa) =>
        TipMetadata
            .Read(new InputFile("-", () => new MemoryStream(Encoding.UTF8.GetBytes(table))), heading, strips)
            .For(taxa, new RunContext { Warn = warnings.Add });
}
