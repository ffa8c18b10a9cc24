using System.Text.RegularExpressions;

namespace Sbix.Formats;

/// <summary>What the heading of a column says of it. Each test takes a <see cref="Key"/>.</summary>
internal static partial class ColumnHeadings
{
    /// <summary>
    /// A heading in lower case, without what programs change in it: blanks, punctuation and a scheme's name.
    /// </summary>
    public static string Key(string heading) =>
        string.Concat(
                (heading.IndexOf(" (", StringComparison.Ordinal) is > 0 and var open ? heading[..open] : heading).Where(
                    char.IsLetterOrDigit
                )
            )
            .ToLowerInvariant();

    /// <summary>The names of taxa.</summary>
    [GeneratedRegex(
        @"^((sample|isolate|strain|genome|specimen|taxon|tip|individual|language)s?(id|name|label)?|name|label|taxa|"
            + @"otu|file|iid)$"
    )]
    public static partial Regex Names();

    /// <summary>
    /// None, or the one that row numbers get when R, readr or pandas reads them and writes them again.
    /// </summary>
    [GeneratedRegex(@"^(|x\d?|v1|unnamed\d+|index|row(names?|id|number)?|no|nr)$")]
    public static partial Regex RowNumbers();

    /// <summary>Groups, whose numbers are labels and not amounts.</summary>
    [GeneratedRegex(
        @"^((cg|r|wg|ml|cgml|rml|mlst)?st(id|number)?|sequencetype|complextype|(mlst)?(cc|clonalcomplex|clonalgroup|"
            + @"clade)|hc\d+|(sub)?(lineage|cluster|group|clade)(id|number)?|(sero|phylo|haplo|ribo|geno|sub|spa|emm|"
            + @"phage)(type|group|var)|lincode|(pop|population|family)(id)?)$"
    )]
    public static partial Regex Groups();

    /// <summary>Free text or sums, which are no data in a table of any kind.</summary>
    [GeneratedRegex(
        @"^(notes?|remarks?|comments?|description|annotation|product|function|citation|(grand)?totals?|sum)$"
    )]
    public static partial Regex Remarks();

    /// <summary>What a taxon is, and where and when it was found.</summary>
    [GeneratedRegex(
        @"^(id|species|subspecies|genus|organism|scheme|status|aliases|barcode|accession(number|no)?|biosample|"
            + @"voucher|reference|source|author|collector|(collection|isolation|sampling)?(year|date|month)|country|"
            + @"continent|locality|location|latitude|longitude)$"
    )]
    public static partial Regex Provenance();

    /// <summary>Facts that are no locus, although they may be a character.</summary>
    [GeneratedRegex(
        @"^(host|region|site|age|ageyr|sex|disease|type|score|depth|coverage|contigs|n50|length|count|frequency|freq|"
            + @"(n|num|percent)?missing(loci)?)$"
    )]
    public static partial Regex Traits();

    /// <summary>The units of data, as in the corner of a table whose taxa are its columns.</summary>
    [GeneratedRegex(
        @"^(locus|loci|marker|snp|variant|character|trait|feature|orthogroup|gene|genefamily)s?(id|name)?$"
    )]
    public static partial Regex Units();
}
