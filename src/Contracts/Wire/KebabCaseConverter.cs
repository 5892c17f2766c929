using System.Text.Json;
using System.Text.Json.Serialization;

namespace JabCluster.Contracts;

internal sealed class KebabCaseConverter<T>()
    : JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false)
    where T : struct, Enum;
