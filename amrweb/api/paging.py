"""Numbered pages of a long list."""

from typing import Any

from rest_framework.pagination import PageNumberPagination
from rest_framework.response import Response


class Pages(PageNumberPagination):
    """The usual pages, which also say which one this is and how many there are."""

    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500

    def get_paginated_response(self, data: Any) -> Response:
        assert self.page is not None
        response = super().get_paginated_response(data)
        response.data.update(page=self.page.number, pages=self.page.paginator.num_pages)
        return response

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        described = super().get_paginated_response_schema(schema)
        described["properties"].update(page={"type": "integer"}, pages={"type": "integer"})
        return described
