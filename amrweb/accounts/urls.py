from django.urls import path

from amrweb.accounts import api, views
from amrweb.pages import page

urlpatterns = [
    path("login/", views.LoginView.as_view(), name="login"),
    path("logout/", views.LogoutView.as_view(), name="logout"),
    path("setup/<str:token>/", views.setup, name="setup"),
    path("account/", page, {"template": "account.html"}, name="account"),
    path("account/password/", views.PasswordChangeView.as_view(), name="password_change"),
    path("api/me/", api.MeView.as_view()),
    path("api/tokens/", api.TokenListView.as_view()),
    path("api/tokens/<int:pk>/", api.TokenView.as_view()),
]
