using System.Collections.Concurrent;
using System.Globalization;

namespace NodeSdk.Schemas;

/// <summary>Finds the code points that <c>\p{...}</c> stands for. It may name a general category, by its short or long name.</summary>
internal static class UnicodeProperties
{
    /// <summary>The short name of each <see cref="UnicodeCategory"/>, in its order.</summary>
    private static readonly string[] Categories =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn".Split(' ');

    private static readonly string[] LongNames =
    [
        "L=Letter",
        "Lu=Uppercase_Letter",
        "Ll=Lowercase_Letter",
        "Lt=Titlecase_Letter",
        "Lm=Modifier_Letter",
        "Lo=Other_Letter",
        "M=Mark",
        "M=Combining_Mark",
        "Mn=Nonspacing_Mark",
        "Mc=Spacing_Mark",
        "Me=Enclosing_Mark",
        "N=Number",
        "Nd=Decimal_Number",
        "Nd=digit",
        "Nl=Letter_Number",
        "No=Other_Number",
        "Z=Separator",
        "Zs=Space_Separator",
        "Zl=Line_Separator",
        "Zp=Paragraph_Separator",
        "C=Other",
        "Cc=Control",
        "Cc=cntrl",
        "Cf=Format",
        "Cs=Surrogate",
        "Co=Private_Use",
        "Cn=Unassigned",
        "P=Punctuation",
        "P=punct",
        "Pc=Connector_Punctuation",
        "Pd=Dash_Punctuation",
        "Ps=Open_Punctuation",
        "Pe=Close_Punctuation",
        "Pi=Initial_Punctuation",
        "Pf=Final_Punctuation",
        "Po=Other_Punctuation",
        "S=Symbol",
        "Sm=Math_Symbol",
        "Sc=Currency_Symbol",
        "Sk=Modifier_Symbol",
        "So=Other_Symbol",
    ];

    private static readonly ConcurrentDictionary<string, CodePointSet> Cache = new();

    /// <summary>Returns the code points that have a property.</summary>
    /// <exception cref="FormatException">The property is not supported.</exception>
    public static CodePointSet Find(string property)
    {
        string name = property.Split('=') is ["General_Category" or "gc", string value] ? value : property;
        if (name == "Any")
        {
            return CodePointSet.Of(0, CodePointSet.MaxCodePoint);
        }

        if (name == "ASCII")
        {
            return CodePointSet.Of(0, 127);
        }

        foreach (string entry in LongNames)
        {
            string[] names = entry.Split('=');
            if (names.Contains(name))
            {
                return Cache.GetOrAdd(names[0], Build);
            }
        }

        throw new FormatException($"\\p{{{property}}} is not supported. Name a general category, such as \\p{{Letter}}, or give a range.");
    }

    /// <summary>Lists the code points of a category, because .NET's own <c>\p</c> stops at U+FFFF.</summary>
    private static CodePointSet Build(string shortName)
    {
        bool[] included = Array.ConvertAll(Categories, category => category.StartsWith(shortName, StringComparison.Ordinal));
        return CodePointSet.Where(c => included[(int)CharUnicodeInfo.GetUnicodeCategory(c)]);
    }
}
