package formats

import (
	"net/netip"
	"time"

	"github.com/tyre/tyre"
)

// AWSALB is a line of an AWS Application Load Balancer's access log. AWS adds
// columns at the end, so a line may stop anywhere after TraceID, or go on into Extra.
type AWSALB struct {
	Type         string    `tyre:"(https?|h2|grpcs?|wss?)! " json:"type"`
	Time         time.Time `tyre:"{} " json:"time"` // of the response
	LoadBalancer string    `tyre:"{:word} " json:"load_balancer"`
	Client       Endpoint  `tyre:"{} " json:"client"`
	Target       *Endpoint `tyre:"(-|{}) " json:"target,omitempty"`

	// A time is nil where AWS logs -1, for a step that never finished.
	RequestProcessingTime  *time.Duration `tyre:"(-1|{:s}) " json:"request_processing_time,omitempty"`
	TargetProcessingTime   *time.Duration `tyre:"(-1|{:s}) " json:"target_processing_time,omitempty"`
	ResponseProcessingTime *time.Duration `tyre:"(-1|{:s}) " json:"response_processing_time,omitempty"`

	Status         *int    `tyre:"(-|{}) " json:"status,omitempty"`
	TargetStatus   *int    `tyre:"(-|{}) " json:"target_status,omitempty"`
	ReceivedBytes  int64   `tyre:"{} " json:"received_bytes"`
	SentBytes      int64   `tyre:"{} " json:"sent_bytes"`
	Request        Request `tyre:"\"{}\" " json:"request"`
	UserAgent      string  `tyre:"\"(-|{:escaped})\" " json:"user_agent,omitempty" default:""`
	TLSCipher      string  `tyre:"(-|{:word}) " json:"tls_cipher,omitempty" default:""`
	TLSVersion     string  `tyre:"(-|{:word}) " json:"tls_version,omitempty" default:""`
	TargetGroupARN string  `tyre:"(-|{:word}) " json:"target_group_arn,omitempty" default:""`
	TraceID        string  `tyre:"\"(-|{:escaped})\"" json:"trace_id,omitempty" default:""`

	DomainName             string      `tyre:" (\"(-|{:escaped})\"|-|[^ \"]+!)|$" json:"domain_name,omitempty" default:""`
	ChosenCertARN          string      `tyre:" (\"(-|{:escaped})\"|-|[^ \"]+!)|$" json:"chosen_cert_arn,omitempty" default:""`
	MatchedRulePriority    *int        `tyre:" (-|{})|$" json:"matched_rule_priority,omitempty"` // 0 for the default rule, -1 after an error
	RequestCreationTime    *time.Time  `tyre:" (-|{})|$" json:"request_creation_time,omitempty"`
	ActionsExecuted        []string    `tyre:" \"(-|[^\",]+!(,[^\",]+!)*)?\"|$" json:"actions_executed,omitempty"`
	RedirectURL            string      `tyre:" \"(-|{:escaped})\"|$" json:"redirect_url,omitempty" default:""`
	ErrorReason            string      `tyre:" \"(-|{:escaped})\"|$" json:"error_reason,omitempty" default:""`
	Targets                []Endpoint  `tyre:" \"(-|{}( {})*)\"|$" json:"targets,omitempty"`
	TargetStatuses         []int       `tyre:" \"(-|{}( {})*)\"|$" json:"target_statuses,omitempty"`
	Classification         string      `tyre:" \"(-|{:escaped})\"|$" json:"classification,omitempty" default:""`
	ClassificationReason   string      `tyre:" \"(-|{:escaped})\"|$" json:"classification_reason,omitempty" default:""`
	ConnTraceID            string      `tyre:" (-|[^ \"]+!|\"(-|{:escaped})\")|$" json:"conn_trace_id,omitempty" default:""`
	TransformedHost        string      `tyre:" \"(-|{:escaped})\"|$" json:"transformed_host,omitempty" default:""`
	TransformedURI         string      `tyre:" \"(-|{:escaped})\"|$" json:"transformed_uri,omitempty" default:""`
	RequestTransformStatus string      `tyre:" \"(-|{:escaped})\"|$" json:"request_transform_status,omitempty" default:""`
	IPAddress              *netip.Addr `tyre:"( (-|{}))?" json:"ip_address,omitempty"`
	Extra                  string      `tyre:"( .*!)?" json:"extra,omitempty" default:""` // further columns, as written
}

// AWSELB is a line of an AWS Classic Load Balancer's access log. A TCP listener
// logs no status, and "- - - " for the request. The oldest logs stop after Request.
type AWSELB struct {
	Time         time.Time `tyre:"{} " json:"time"` // of the request
	LoadBalancer string    `tyre:"{:word} " json:"load_balancer"`
	Client       Endpoint  `tyre:"{} " json:"client"`
	Backend      *Endpoint `tyre:"(-|{}) " json:"backend,omitempty"`

	// A time is nil where AWS logs -1, for a request that reached no backend.
	RequestProcessingTime  *time.Duration `tyre:"(-1|{:s}) " json:"request_processing_time,omitempty"`
	BackendProcessingTime  *time.Duration `tyre:"(-1|{:s}) " json:"backend_processing_time,omitempty"`
	ResponseProcessingTime *time.Duration `tyre:"(-1|{:s}) " json:"response_processing_time,omitempty"`

	Status        *int    `tyre:"(-|{}) " json:"status,omitempty"`
	BackendStatus *int    `tyre:"(-|{}) " json:"backend_status,omitempty"`
	ReceivedBytes int64   `tyre:"{} " json:"received_bytes"`
	SentBytes     int64   `tyre:"{} " json:"sent_bytes"`
	Request       Request `tyre:"\"{}\"" json:"request"`
	UserAgent     string  `tyre:" \"(-|(?<:escaped>.*?))\"|$" json:"user_agent,omitempty" default:""`
	TLSCipher     string  `tyre:" (-|[^ \"]+!)|$" json:"tls_cipher,omitempty" default:""`
	TLSVersion    string  `tyre:"( (-|[^ \"]+!)|$) *" json:"tls_version,omitempty" default:""`
}

// AWSS3 is a line of an Amazon S3 server access log. AWS adds columns at the
// end, so a line may stop anywhere after UserAgent, or go on into Extra.
//
// S3 does not escape quotes, so a quoted column ends at the first quote after
// which the rest of the line fits.
type AWSS3 struct {
	BucketOwner    string         `tyre:"(-|[0-9a-f]+!) " json:"bucket_owner,omitempty" default:""`
	Bucket         string         `tyre:"(-|{:word}) " json:"bucket,omitempty" default:""`
	Time           time.Time      `tyre:"\\[{:02/Jan/2006:15:04:05 -0700}\\] " json:"time"`
	RemoteIP       *netip.Addr    `tyre:"(-|{}) " json:"remote_ip,omitempty"`
	Requester      string         `tyre:"(-|{:word}|(arn:\\S*CloudFront Origin Access Identity \\S+)!) " json:"requester,omitempty" default:""`
	RequestID      string         `tyre:"(-|{:word}) " json:"request_id,omitempty" default:""`
	Operation      string         `tyre:"(-|{:word}) " json:"operation,omitempty" default:""`
	Key            string         `tyre:"(-|{:word}) " json:"key,omitempty" default:""` // percent-encoded, as in a URL
	Request        *Request       `tyre:"(-|\"-\"|\"(?<Raw>(?<Method>[A-Z]+) (?<Target>\\S+?)( (?<Protocol>HTTP/[\\d.]+))?|.*?)\") " json:"request,omitempty"`
	Status         *int           `tyre:"(-|{}) " json:"status,omitempty"`
	ErrorCode      string         `tyre:"(-|{:word}) " json:"error_code,omitempty" default:""`
	BytesSent      *int64         `tyre:"(-|{}) " json:"bytes_sent,omitempty"` // S3 logs "-" for 0
	ObjectSize     *int64         `tyre:"(-|{}) " json:"object_size,omitempty"`
	TotalTime      *time.Duration `tyre:"(-|{:ms}) " json:"total_time,omitempty"`
	TurnAroundTime *time.Duration `tyre:"(-|{:ms}) " json:"turn_around_time,omitempty"`
	Referer        string         `tyre:"(\"-\"|-|\"{}\") " json:"referer,omitempty" default:""`
	UserAgent      string         `tyre:"\"-\"|-|\"{}\"" json:"user_agent,omitempty" default:""`

	VersionID        string    `tyre:" (-|[^ \"]+!)|$" json:"version_id,omitempty" default:""`
	HostID           string    `tyre:" (-|[^ \"]+!)|$" json:"host_id,omitempty" default:""`
	SignatureVersion string    `tyre:" (-|(Sig\\w+)!)|$" json:"signature_version,omitempty" default:""`
	TLSCipher        string    `tyre:" (-|[^ \"]+!)|$" json:"tls_cipher,omitempty" default:""`
	AuthType         string    `tyre:" (-|[^ \"]+!)|$" json:"auth_type,omitempty" default:""`
	HostHeader       string    `tyre:" (-|[^ \"]+!)|$" json:"host_header,omitempty" default:""`
	TLSVersion       string    `tyre:" (-|[^ \"]+!)|$" json:"tls_version,omitempty" default:""`
	AccessPointARN   string    `tyre:" (-|[^ \"]+!)|$" json:"access_point_arn,omitempty" default:""`
	ACLRequired      tyre.Flag `tyre:" (-|(Yes)!)|$" json:"acl_required,omitempty"`
	SourceRegion     string    `tyre:" (-|[^ \"]+!)|$" json:"source_region,omitempty" default:""`
	Extra            string    `tyre:"( .*!)?" json:"extra,omitempty" default:""` // further columns, as written
}
