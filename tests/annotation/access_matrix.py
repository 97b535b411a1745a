"""Every route with who may use it. A new route needs a line here, or test_access.py fails.

A line has a method, an address, the least standing that it needs, and a body if one is needed for success.
ANYONE needs no login, and USER no corpus. To a stranger, whatever needs a role does not exist.
"""

ANYONE, USER, ADMINISTRATOR = "anonymous", "stranger", "administrator"
VIEWER, ANNOTATOR, REVIEWER, MANAGER = "viewer", "annotator", "reviewer", "manager"
STANDINGS = [ANYONE, USER, VIEWER, ANNOTATOR, REVIEWER, MANAGER, ADMINISTRATOR]

GRAPH = {"penman": "(o / owl)", "alignments": []}
WORK = {"text": "Owls hunt.", "penman": "(o / owl)", "alignments": [{"tokens": [0], "nodes": ["o"]}]}
RENAME = {"search": {"corpus": "{corpus}"}, "kind": "concept", "old": "owl", "new": "bird"}

MATRIX = [
    # Accounts
    ("get", "/login/", ANYONE),
    ("get", "/setup/{setup}/", ANYONE),
    ("get", "/join/{key}/", ANYONE),
    ("get", "/account/", USER),
    ("get", "/account/password/", USER),
    ("get", "/api/me/", USER),
    ("get", "/api/tokens/", USER),
    ("post", "/api/tokens/", USER, {"name": "script"}),
    ("delete", "/api/tokens/{own_token}/", USER),
    ("get", "/api/schema/", ANYONE),
    # Jobs
    ("get", "/api/health/", ANYONE),
    ("get", "/api/jobs/", USER),
    ("get", "/api/jobs/?corpus={corpus}", USER),
    ("get", "/api/jobs/{import_job}/", VIEWER),
    ("post", "/api/jobs/{import_job}/cancel/", MANAGER),
    ("get", "/api/jobs/{agreement_job}/", VIEWER),
    # Parsing, generating and editing
    ("get", "/", USER),
    ("get", "/generate/", USER),
    ("get", "/api/engines/", USER),
    ("post", "/api/parse/", USER, {"text": "Owls hunt."}),
    ("post", "/api/generate/", USER, GRAPH),
    ("post", "/api/preview/", USER, GRAPH),
    ("get", "/api/commands/", USER),
    ("get", "/api/concepts/?q=conf", USER),
    ("get", "/api/roles/", USER),
    ("get", "/api/frames/?word=classify", USER),
    ("get", "/api/frames/?word=classify&corpus={corpus}", VIEWER),
    ("post", "/api/alternatives/", USER, WORK | {"node": "o"}),
    ("post", "/api/redo-edges/", USER, WORK),
    ("get", "/api/datasets/", USER),
    ("post", "/api/datasets/propbank/download/", ADMINISTRATOR),  # only queued: no worker runs here
    # Retraining
    ("get", "/training/", USER),
    ("get", "/api/training/", ADMINISTRATOR),
    ("get", "/api/training/runs/", ADMINISTRATOR),
    ("post", "/api/training/runs/", ADMINISTRATOR, {"tasks": ["generate"]}),
    ("get", "/api/training/runs/{run}/", ADMINISTRATOR),
    ("post", "/api/training/runs/{run}/activate/", ADMINISTRATOR),
    ("get", "/api/versions/", USER),
    ("post", "/api/versions/{version}/activate/", ADMINISTRATOR),
    # Corpora
    ("get", "/corpora/", USER),
    ("get", "/corpora/{corpus}/", VIEWER),
    ("get", "/api/corpora/", USER),
    ("post", "/api/corpora/", USER, {"name": "Mine"}),
    ("get", "/api/corpora/{corpus}/", VIEWER),
    ("patch", "/api/corpora/{corpus}/", MANAGER, {"name": "Owls"}),
    ("delete", "/api/corpora/{corpus}/", MANAGER),
    ("post", "/api/corpora/{corpus}/suggestions/", MANAGER),
    ("post", "/api/corpora/{corpus}/imports/", MANAGER, {"text": "Bats fly."}),
    ("get", "/api/corpora/{corpus}/export/", VIEWER),
    ("get", "/api/corpora/{corpus}/export/?format=mrp&state=done", VIEWER),
    ("get", "/api/corpora/{corpus}/export/losses/?format=isi", VIEWER),
    ("get", "/api/formats/", USER),
    # Sentences
    ("get", "/sentences/{sentence}/", VIEWER),
    ("get", "/api/corpora/{corpus}/sentences/", VIEWER),
    ("post", "/api/corpora/{corpus}/sentences/", ANNOTATOR, {"job": "{own_parse}"}),
    ("get", "/api/sentences/{sentence}/", VIEWER),
    ("delete", "/api/sentences/{sentence}/", MANAGER),
    ("get", "/api/sentences/{sentence}/revisions/", VIEWER),
    ("post", "/api/sentences/{sentence}/revisions/", ANNOTATOR, GRAPH | {"base": "{suggestion}", "state": "draft"}),
    ("post", "/api/sentences/{sentence}/revisions/", REVIEWER, GRAPH | {"base": None, "state": "reviewed"}),
    ("get", "/api/revisions/{revision}/", VIEWER),
    # Teams
    ("get", "/corpora/{corpus}/team/", VIEWER),
    ("get", "/api/corpora/{corpus}/members/", VIEWER),
    ("post", "/api/corpora/{corpus}/members/", MANAGER, {"username": "wren", "role": "viewer"}),
    ("delete", "/api/corpora/{corpus}/members/{member}/", MANAGER),
    ("get", "/api/corpora/{corpus}/invitations/", MANAGER),
    ("post", "/api/corpora/{corpus}/invitations/", MANAGER),
    ("delete", "/api/corpora/{corpus}/invitations/{invitation}/", MANAGER),
    ("post", "/api/join/", USER, {"key": "{key}"}),
    ("get", "/api/corpora/{corpus}/assignments/", VIEWER),
    ("post", "/api/corpora/{corpus}/assignments/", MANAGER, {"annotators": ["wren"]}),
    ("delete", "/api/corpora/{corpus}/assignments/?annotator=wren", MANAGER),
    ("post", "/api/corpora/{corpus}/next/", ANNOTATOR),
    ("post", "/api/corpora/{corpus}/next/", REVIEWER, {"review": True}),
    ("get", "/api/corpora/{corpus}/progress/", VIEWER),
    ("get", "/corpora/{corpus}/comments/", VIEWER),
    ("get", "/api/corpora/{corpus}/comments/", VIEWER),
    ("get", "/api/sentences/{sentence}/comments/", VIEWER),
    ("post", "/api/sentences/{sentence}/comments/", ANNOTATOR, {"text": "Why?", "thread": "{comment}"}),
    ("patch", "/api/comments/{comment}/", ANNOTATOR, {"resolved": True}),
    ("delete", "/api/comments/{comment}/", MANAGER),
    ("get", "/corpora/{corpus}/agreement/", VIEWER),
    ("get", "/api/corpora/{corpus}/agreement/", VIEWER),
    ("post", "/api/corpora/{corpus}/agreement/", VIEWER),
    ("get", "/api/corpora/{corpus}/agreement/sentences/", VIEWER),
    ("get", "/sentences/{sentence}/adjudicate/", VIEWER),
    ("get", "/api/sentences/{sentence}/annotations/", VIEWER),
    ("get", "/api/revisions/{revision}/comparison/{suggestion}/", VIEWER),
    ("get", "/api/revisions/{suggestion}/comparison/{revision}/", VIEWER),
    # Search
    ("get", "/search/", USER),
    ("get", "/search/?corpus={corpus}", VIEWER),
    ("get", "/api/search/", USER),
    ("get", "/api/search/?annotator=wren&role=:ARG0", USER),
    ("get", "/api/search/?corpus={corpus}&concept=conf*", VIEWER),
    ("get", "/api/search/?corpus={corpus}&pattern=(x / * :ARG0 (y / *))", VIEWER),
    ("get", "/api/search/?start={sentence}", VIEWER),
    ("get", "/api/search/terms/?kind=concept", USER),
    ("get", "/api/search/terms/?kind=concept&corpus={corpus}", VIEWER),
    ("get", "/api/search/index/?corpus={corpus}", VIEWER),
    ("post", "/api/search/index/", VIEWER, {"corpus": "{corpus}"}),
    ("post", "/api/search/renames/preview/", USER, RENAME | {"search": {}, "old": "classify-01"}),
    ("post", "/api/search/renames/preview/", ANNOTATOR, RENAME),
    ("post", "/api/search/renames/", ANNOTATOR, RENAME),
    ("get", "/api/search/renames/", USER),
    ("get", "/api/search/renames/?corpus={corpus}", VIEWER),
    ("get", "/api/search/renames/{rename}/", MANAGER),
    ("post", "/api/search/renames/{rename}/undo/", MANAGER),
    # Last, because it ends the session.
    ("post", "/logout/", USER),
]
