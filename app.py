"""`python app.py` serves the dashboard; `gunicorn app:server` does so in a container."""

if __name__ == "__main__":
    from sisdash.cli import main

    main()
else:
    from sisdash.web.app import create_app

    server = create_app().server
