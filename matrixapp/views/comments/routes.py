"""The routes of comments, under a scenario's address."""

from django.urls import path

from matrixapp.views.comments import pages

COMMENTS = [
    path("comments/", pages.comments, name="comments"),
    path("comments/<int:number>/settle/", pages.settle, name="settle-comment"),
    path("comments/<int:number>/delete/", pages.delete, name="delete-comment"),
]
