using JabCluster.Contracts;
using JabCluster.Statistics;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace JabCluster.Silo;

/// <summary>What the OpenAPI document cannot learn from the routes' signatures.</summary>
internal static class ApiDocument
{
    public const string SubmitOperation = "submitJob";

    private const string KeyScheme = "apiKey";

    public static void Configure(OpenApiOptions options) =>
        options
            .AddSchemaTransformer(
                (schema, context, _) =>
                {
                    DescribeConverted(schema, context.JsonTypeInfo.Type);
                    return Task.CompletedTask;
                }
            )
            .AddOperationTransformer(DescribeOperationAsync)
            .AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new OpenApiInfo
                    {
                        Title = "JabCluster",
                        Version = "1",
                        Description = "Block-bootstrap jobs with the jackknife-after-bootstrap.",
                    };
                    document.AddComponent<IOpenApiSecurityScheme>(
                        KeyScheme,
                        new OpenApiSecurityScheme
                        {
                            Type = SecuritySchemeType.Http,
                            Scheme = "bearer",
                            Description = "Needed when the server has API keys.",
                        }
                    );
                    return Task.CompletedTask;
                }
            );

    /// <summary>Types with converters of their own would otherwise be shown as "anything".</summary>
    private static void DescribeConverted(OpenApiSchema schema, Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum =
            [
                .. Enum.GetNames(type)
                    .Select(name =>
                        System.Text.Json.Nodes.JsonValue.Create(
                            System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(name)
                        )
                    ),
            ];
        }
        else if (type == typeof(BlockLength))
        {
            schema.Type = JsonSchemaType.Integer | JsonSchemaType.String;
            schema.Description = $"A length, or one of {string.Join(", ", OptionNames.All<BlockLengthSelector>())}.";
        }
        else if (type == typeof(BurnIn))
        {
            schema.Type = JsonSchemaType.Integer | JsonSchemaType.String;
            schema.Description = $"The rows to drop from the start of each chain, or {BurnIn.AutoName}.";
        }
    }

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        OpenApiDocument document = context.Document!;
        document.AddComponent<IOpenApiSchema>(
            "ProblemDetails",
            await context.GetOrCreateSchemaAsync(typeof(ProblemBody), cancellationToken: cancellation)
        );
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "RFC 9457 problem details.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                [Problems.MediaType] = new() { Schema = new OpenApiSchemaReference("ProblemDetails", document) },
            },
        };
        if (!context.Description.ActionDescriptor.EndpointMetadata.OfType<IAllowAnonymous>().Any())
        {
            operation.Security =
            [
                new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(KeyScheme, document)] = [] },
            ];
        }

        if (operation.OperationId == SubmitOperation)
        {
            operation.RequestBody = new OpenApiRequestBody
            {
                Required = true,
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    ["application/json"] = new()
                    {
                        Schema = await context.GetOrCreateSchemaAsync(typeof(JobSubmission), cancellationToken: cancellation),
                    },
                    [Submission.MediaType] = new(),
                },
            };
        }
    }

    /// <summary>The shape that <see cref="JsonSubmission"/> reads.</summary>
    private sealed record JobSubmission(
        JobRequest? Request = null,
        Dictionary<string, double[]>? Data = null,
        TimeAxis? Time = null,
        DataChain[]? Chains = null
    );
}
